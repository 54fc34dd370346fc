package dev.perennial.internal.cli.crawl;

import dev.perennial.internal.bus.BackendConfig;
import dev.perennial.internal.bus.BackendSettings;
import dev.perennial.internal.bus.CrawlBackend;
import dev.perennial.internal.bus.MessageBus;
import dev.perennial.internal.bus.Topic;
import dev.perennial.internal.cli.CommandInvocation;
import dev.perennial.internal.cli.monitor.ProcessKind;
import dev.perennial.internal.cli.monitor.ProcessLifecycle;
import dev.perennial.internal.cli.text.ProgressLine;
import dev.perennial.internal.core.InputException;
import dev.perennial.internal.core.UnavailableException;
import dev.perennial.internal.core.settings.Settings;
import dev.perennial.internal.proto.PartitionStatus;
import dev.perennial.internal.proto.Totals;
import dev.perennial.internal.scheduler.config.SchedulerSettings;
import dev.perennial.internal.store.views.StatusRows;
import java.nio.file.Files;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** All four roles in one process, from their start to the summary. */
public final class CrawlRunner {
    private final CrawlBackend backend;
    private final Settings settings;
    private final CommandInvocation invocation;
    private final StatusRows statusRows;
    private final Instant started;

    private CrawlRunner(CrawlBackend backend, Settings settings, CommandInvocation invocation) {
        this.backend = backend;
        this.settings = settings;
        this.invocation = invocation;
        this.statusRows = new StatusRows(backend.store());
        this.started = invocation.clock().instant();
    }

    /** Returns when the crawl is done or was told to stop. Without seeds it goes on with an earlier one. */
    public static void run(Settings settings, CommandInvocation invocation, Optional<SeedSource> seeds) {
        boolean embedded = !BackendConfig.from(settings).isCluster();
        if (seeds.isEmpty() && embedded && !Files.exists(settings.get(BackendSettings.DATA))) {
            throw nothingToCrawl(settings);
        }
        QueryFileOption queryFileOption = QueryFileOption.read(settings, invocation);
        ProcessLifecycle.serve(ProcessKind.CRAWL, settings, invocation, lifecycle -> {
            CrawlBackend backend = lifecycle.backend();
            // On a cluster, seeds may yet come from any producer.
            boolean awaitsSeeds = !embedded && !settings.get(SchedulerSettings.ONCE);
            if (seeds.isEmpty() && !awaitsSeeds && !wasEverSeeded(backend)) {
                throw nothingToCrawl(settings);
            }
            queryFileOption.publish(backend.store());
            new CrawlRunner(backend, settings, invocation).run(seeds.orElse(sink -> {}), lifecycle);
        });
    }

    private void run(SeedSource seeds, ProcessLifecycle lifecycle) {
        boolean complete;
        boolean console = ConsoleStarter.isWanted(settings, invocation);
        CompletableFuture<Void> seeding;
        try (RoleSupervisor supervisor = new RoleSupervisor(settings, invocation)) {
            seeding = sendInBackground(seeds, supervisor);
            CrawlRole.startAll(supervisor, backend, settings, invocation.clock());
            if (console) {
                supervisor.add("console", ConsoleStarter.start(backend, settings, invocation));
            }
            lifecycle.ready();
            complete = watch(supervisor, seeding);
        }
        if (!seeding.isDone()) {
            invocation.complain("stopped before all seeds were read; give them again to go on");
        }
        new CrawlSummaryPrinter(backend.store(), invocation).print(elapsed(), complete);
    }

    /** A long list or a slow pipe must not hold up the first request. */
    private CompletableFuture<Void> sendInBackground(SeedSource seeds, RoleSupervisor supervisor) {
        CompletableFuture<Void> sent = new CompletableFuture<>();
        Thread thread = new Thread(
                () -> {
                    SeedSender.toInboxes(seeds, backend.bus());
                    sent.complete(null);
                },
                "seeds");
        thread.setUncaughtExceptionHandler((failed, cause) -> supervisor.fail(cause));
        thread.setDaemon(true);
        thread.start();
        return sent;
    }

    /** Shows progress until the end. Returns true if that end is the one that {@code --once} waits for. */
    private boolean watch(RoleSupervisor supervisor, CompletableFuture<Void> seeding) {
        boolean once = settings.get(SchedulerSettings.ONCE);
        ProgressLine progress = new ProgressLine(invocation);
        StatusPollInterval pace = new StatusPollInterval();
        Duration gap = StatusPollInterval.QUICKEST;
        while (!supervisor.awaitEnd(gap)) {
            try {
                List<PartitionStatus> reports = statusRows.all();
                if (once
                        && seeding.isDone()
                        && FirstPassCheck.mayBeOver(reports)
                        && FirstPassCheck.isOver(backend.bus(), statusRows::all, started)) {
                    return true;
                }
                CrawlTotals totals = new CrawlTotals(reports);
                progress.show(totals::progress);
                if (!once) {
                    // A log gets a line only now and then.
                    gap = invocation.terminal() ? pace.after(totals.visits()) : StatusPollInterval.SLOWEST;
                }
            } catch (UnavailableException e) {
                // The roles report an outage and outlast it.
                progress.show(() -> "waiting for the store");
            }
        }
        return false;
    }

    private Duration elapsed() {
        return Duration.between(started, invocation.clock().instant());
    }

    private static boolean wasEverSeeded(CrawlBackend backend) {
        MessageBus bus = backend.bus();
        // A crawl that was restored from a backup has sites, and empty topics.
        return new CrawlTotals(new StatusRows(backend.store()).all()).total(Totals::getSites) > 0
                || Stream.of(Topic.SEEDS, Topic.INBOX)
                        .anyMatch(topic -> IntStream.range(0, bus.partitions(topic))
                                .anyMatch(partition -> bus.endOffset(topic, partition) > 0));
    }

    private static InputException nothingToCrawl(Settings settings) {
        String place = BackendConfig.from(settings).isCluster()
                ? "on the cluster"
                : "in " + settings.get(BackendSettings.DATA);
        return new InputException("there is no crawl to resume " + place + "; give one or more URLs, or --seeds FILE");
    }
}
