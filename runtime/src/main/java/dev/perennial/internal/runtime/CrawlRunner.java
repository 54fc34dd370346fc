package dev.perennial.internal.runtime;

import dev.perennial.internal.admin.audit.AuditLog;
import dev.perennial.internal.admin.audit.Author;
import dev.perennial.internal.admin.control.AuditedSeeds;
import dev.perennial.internal.admin.control.QueryPublisher;
import dev.perennial.internal.admin.control.SeedSender;
import dev.perennial.internal.admin.control.SeedSource;
import dev.perennial.internal.admin.status.CrawlTotals;
import dev.perennial.internal.bus.MessageBus;
import dev.perennial.internal.bus.Topic;
import dev.perennial.internal.core.InputException;
import dev.perennial.internal.core.UnavailableException;
import dev.perennial.internal.proto.PartitionStatus;
import dev.perennial.internal.proto.QueryTerms;
import dev.perennial.internal.proto.Totals;
import dev.perennial.internal.runtime.backend.BackendConfig;
import dev.perennial.internal.runtime.backend.CrawlBackend;
import dev.perennial.internal.runtime.monitor.ProcessKind;
import dev.perennial.internal.runtime.removal.RemovalRunner;
import dev.perennial.internal.scheduler.config.SchedulerConfig;
import dev.perennial.internal.store.views.StatusRows;
import java.nio.file.Files;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Runs all four roles in one process, until the crawl is done or is told to stop. */
public final class CrawlRunner {
    private final ProcessContext context;
    private final ConsoleLauncher console;
    private final CrawlListener listener;
    private final BackendConfig storage;
    private final SchedulerConfig scheduler;

    public CrawlRunner(ProcessContext context, ConsoleLauncher console, CrawlListener listener) {
        this.context = context;
        this.console = console;
        this.listener = listener;
        storage = context.backendConfig();
        scheduler = SchedulerConfig.from(context.settings());
    }

    /** Without seeds it goes on with an earlier crawl. The queries are read before anything is opened. */
    public void run(Optional<SeedSource> seeds, Supplier<List<QueryTerms.Term>> queries) {
        boolean embedded = !storage.isCluster();
        if (seeds.isEmpty() && embedded && !Files.exists(storage.data())) {
            throw nothingToCrawl();
        }
        List<QueryTerms.Term> terms = queries.get();
        ProcessLifecycle.serve(ProcessKind.CRAWL, context, lifecycle -> {
            CrawlBackend backend = lifecycle.backend();
            // On a cluster, seeds may yet come from any producer.
            boolean awaitsSeeds = !embedded && !scheduler.once();
            if (seeds.isEmpty() && !awaitsSeeds && !wasEverSeeded(backend)) {
                throw nothingToCrawl();
            }
            QueryPublisher.publish(backend.store(), terms).ifPresent(context::say);
            crawl(seeds.orElse(sink -> {}), lifecycle);
        });
    }

    private void crawl(SeedSource seeds, ProcessLifecycle lifecycle) {
        CrawlBackend backend = lifecycle.backend();
        Instant started = context.clock().instant();
        boolean withConsole = console.isWanted(backend);
        boolean complete;
        CompletableFuture<Void> seeding;
        try (RoleSupervisor supervisor = new RoleSupervisor(context)) {
            AuditLog audit = new AuditLog(backend.controlStore(), context.clock());
            seeding = sendInBackground(new AuditedSeeds(seeds, audit, Author.ofProcess()), backend.bus(), supervisor);
            CrawlRole.startAll(supervisor, backend, context, scheduler);
            if (withConsole) {
                supervisor.add("console", console.start(backend));
            }
            lifecycle.ready();
            complete = watch(backend, supervisor, seeding, started);
        }
        if (!storage.isCluster()) {
            RemovalRunner.lastRetentionPass(
                    backend,
                    CollectionRetention.rulesOf(StoredCollections.following(backend, context), backend.store()),
                    complete,
                    context.stopSignal().get(),
                    context.clock());
        }
        listener.ended(new CrawlListener.Result(
                Duration.between(started, context.clock().instant()),
                complete,
                seeding.isDone(),
                totalsOf(backend),
                () -> context.adminOf(backend).sites().lastFailing()));
    }

    /** A long list or a slow pipe must not hold up the first request. */
    private static CompletableFuture<Void> sendInBackground(
            SeedSource seeds, MessageBus bus, RoleSupervisor supervisor) {
        CompletableFuture<Void> sent = new CompletableFuture<>();
        Thread thread = new Thread(
                () -> {
                    SeedSender.toInboxes(seeds, bus);
                    sent.complete(null);
                },
                "seeds");
        thread.setUncaughtExceptionHandler((failed, cause) -> supervisor.fail(cause));
        thread.setDaemon(true);
        thread.start();
        return sent;
    }

    /** Reports progress until the end. Returns true if that end is the one that {@code --once} waits for. */
    private boolean watch(
            CrawlBackend backend, RoleSupervisor supervisor, CompletableFuture<Void> seeding, Instant started) {
        StatusRows statuses = new StatusRows(backend.store());
        StatusPollInterval interval = new StatusPollInterval();
        Duration pause = StatusPollInterval.QUICKEST;
        listener.started();
        while (!supervisor.awaitEnd(pause)) {
            try {
                List<PartitionStatus> reports = statuses.all();
                if (scheduler.once()
                        && seeding.isDone()
                        && FirstPassCheck.mayBeOver(reports)
                        && FirstPassCheck.isOver(backend.bus(), statuses::all, started)) {
                    return true;
                }
                CrawlTotals totals = new CrawlTotals(reports);
                listener.progress(totals);
                if (!scheduler.once()) {
                    pause = listener.isWatched() ? interval.after(totals.visits()) : StatusPollInterval.SLOWEST;
                }
            } catch (UnavailableException e) {
                // The roles report an outage and outlast it.
                listener.storeUnavailable();
            }
        }
        return false;
    }

    private static CrawlTotals totalsOf(CrawlBackend backend) {
        return new CrawlTotals(new StatusRows(backend.store()).all());
    }

    private boolean wasEverSeeded(CrawlBackend backend) {
        MessageBus bus = backend.bus();
        // A crawl that was restored from a backup has sites, and empty topics.
        return StoredCollections.following(backend, context).latest().hasSeveral()
                || totalsOf(backend).total(Totals::getSites) > 0
                || Stream.of(Topic.SEEDS, Topic.INBOX)
                        .anyMatch(topic -> IntStream.range(0, bus.partitions(topic))
                                .anyMatch(partition -> bus.endOffset(topic, partition) > 0));
    }

    private InputException nothingToCrawl() {
        String place = storage.isCluster() ? "on the cluster" : "in " + storage.data();
        return new InputException("there is no crawl to resume " + place + "; give one or more URLs, or --seeds FILE");
    }
}
