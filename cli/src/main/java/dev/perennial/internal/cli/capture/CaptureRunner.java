package dev.perennial.internal.cli.capture;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import dev.perennial.internal.archive.capture.CaptureLog;
import dev.perennial.internal.archive.capture.CaptureReport;
import dev.perennial.internal.archive.capture.TreeNodeView;
import dev.perennial.internal.archive.index.VersionIndex;
import dev.perennial.internal.archive.index.VersionReader;
import dev.perennial.internal.bus.BackendConfig;
import dev.perennial.internal.bus.CrawlBackend;
import dev.perennial.internal.cli.CommandInvocation;
import dev.perennial.internal.cli.crawl.ConsoleStarter;
import dev.perennial.internal.cli.crawl.CrawlRole;
import dev.perennial.internal.cli.crawl.RoleSupervisor;
import dev.perennial.internal.cli.text.ProgressLine;
import dev.perennial.internal.console.ConsoleSettings;
import dev.perennial.internal.core.CommandFailedException;
import dev.perennial.internal.core.UnavailableException;
import dev.perennial.internal.core.format.JsonOutput;
import dev.perennial.internal.core.format.Timestamps;
import dev.perennial.internal.core.settings.CrawlSettings;
import dev.perennial.internal.core.settings.Settings;
import dev.perennial.internal.policy.capture.CaptureSchedule;
import dev.perennial.internal.proto.CaptureSummary;
import dev.perennial.internal.scheduler.config.SchedulerConfig;
import dev.perennial.internal.store.views.StatusRows;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.concurrent.ThreadLocalRandom;
import org.slf4j.LoggerFactory;

/** One capture from the start of its roles, unless a cluster has them running, to its report. */
final class CaptureRunner {
    private record Whole(@JsonUnwrapped CaptureReport report, List<TreeNodeView> tree) {}

    /** The bits of an id below its start time. */
    private static final int ID_BITS = 20;

    private static final Duration LOOK_EMBEDDED = Duration.ofMillis(3);
    private static final Duration LOOK_ON_CLUSTER = Duration.ofMillis(15);
    private static final Duration LOOK_AFTER_OUTAGE = Duration.ofSeconds(1);

    private final CaptureOptions options;
    private final CaptureFiles files;
    private final boolean json;
    private final CrawlBackend backend;
    private final Settings settings;
    private final CaptureCollectionConfig collection;
    private final CommandInvocation invocation;
    private final long startedMs;
    private final long id;
    private final VersionReader archive;
    private final VersionFingerprinter reader;

    CaptureRunner(
            CaptureOptions options,
            CaptureFiles files,
            boolean json,
            CrawlBackend backend,
            Settings settings,
            CommandInvocation invocation) {
        this.options = options;
        this.files = files;
        this.json = json;
        this.backend = backend;
        this.settings = settings;
        collection = CaptureCollectionConfig.from(settings);
        this.invocation = invocation;
        startedMs = invocation.clock().millis();
        id = startedMs << ID_BITS | ThreadLocalRandom.current().nextInt(1 << ID_BITS);
        archive = new VersionReader(backend.archiveDirectory());
        reader = new VersionFingerprinter(archive, collection, options.comparison());
    }

    void run(Runnable ready) {
        files.prepare();
        SiteCapture capture;
        String stopped;
        try (RoleSupervisor supervisor = new RoleSupervisor(settings, invocation)) {
            CrawlStateReader crawl = new CrawlStateReader(
                    backend.store(),
                    collection,
                    settings.get(CrawlSettings.FETCH_TIMEOUT),
                    startRolesUnlessRunning(supervisor));
            ready.run();
            SchedulerClient schedulers = new SchedulerClient(backend.bus(), crawl, id);
            capture = new SiteCapture(options, crawl, schedulers, reader);
            try {
                stopped = drive(capture, schedulers, supervisor);
            } finally {
                // Failing that, the holds run out.
                survives(schedulers::releaseAll);
            }
            if (stopped.isEmpty()) {
                // Meanwhile the scheduler sorts the captured pages out of its queue of new ones.
                report(capture, stopped);
                return;
            }
        }
        report(capture, stopped);
        throw new CommandFailedException("the capture is incomplete: " + stopped);
    }

    /** Returns whether they were running. */
    private boolean startRolesUnlessRunning(RoleSupervisor supervisor) {
        if (BackendConfig.from(settings).isCluster()
                && RunningClusterCheck.isRunning(new StatusRows(backend.store()), supervisor, invocation.clock())) {
            invocation.say("The running cluster fetches for this capture, within its own delay, budget and scope.");
            return true;
        }
        SchedulerConfig scheduler = SchedulerConfig.from(settings).forCapture(id);
        CrawlRole.startAll(supervisor, backend, settings, scheduler, invocation.clock());
        if (settings.isGiven(ConsoleSettings.HTTP) && ConsoleStarter.isWanted(settings, invocation)) {
            supervisor.add("console", ConsoleStarter.start(backend, settings, invocation));
        }
        return false;
    }

    /** Returns why the capture ended early, or nothing. */
    private String drive(SiteCapture capture, SchedulerClient schedulers, RoleSupervisor supervisor) {
        ProgressLine progress = new ProgressLine(invocation);
        Duration look = backend.bus().inProcess() ? LOOK_EMBEDDED : LOOK_ON_CLUSTER;
        Duration pause = Duration.ZERO;

        while (!supervisor.awaitEnd(pause)) {
            long now = invocation.clock().millis();
            List<CaptureReply> answers = new ArrayList<>();
            boolean reachable = survives(() -> schedulers.collect(answers, now));
            answers.forEach(reply -> capture.take(reply, now));
            if (capture.failure().isPresent()) {
                return capture.failure().get();
            }
            if (reachable) {
                capture.advance(now);
                reachable = survives(() -> schedulers.send(invocation.clock().millis()));
            }
            if (capture.isDone()) {
                return "";
            }
            // After an outage, or a long time spent planning, the silence was not the site's.
            if (!reachable || invocation.clock().millis() - now > LOOK_AFTER_OUTAGE.toMillis()) {
                schedulers.excuse(invocation.clock().millis());
            }
            progress.show(reachable ? capture::progress : () -> "waiting for the servers");
            pause = !reachable ? LOOK_AFTER_OUTAGE : answers.isEmpty() ? capture.leisure(look) : Duration.ZERO;
        }
        return "it was stopped";
    }

    private static boolean survives(Runnable step) {
        try {
            step.run();
            return true;
        } catch (UnavailableException e) {
            LoggerFactory.getLogger(CaptureRunner.class).debug("The capture waits: {}", e.getMessage());
            return false;
        }
    }

    private void report(SiteCapture capture, String stopped) {
        CaptureFrontier frontier = capture.frontier();
        if (CaptureAnalysis.pagesOf(frontier, reader).isEmpty()) {
            VisitResult start = frontier.get(options.url()).visit;
            throw new CommandFailedException("nothing was captured: "
                    + (stopped.isEmpty() && start != null ? options.url() + ": " + start.detail() : stopped));
        }
        boolean sharp = options.schedule() == CaptureSchedule.SHARP;
        CaptureSummary.Builder summary = CaptureSummary.newBuilder()
                .setId(Timestamps.stamp(startedMs) + "-" + HexFormat.of().toHexDigits((short) id))
                .setUrl(options.url())
                .setStartedMs(startedMs)
                .setEndedMs(invocation.clock().millis())
                .setStrategy(sharp ? "sharp" : "coherent")
                .setSchedule(sharp ? "" : JsonOutput.nameOf(options.schedule()))
                .setCompare(JsonOutput.nameOf(options.comparison()))
                .setOffline(capture.plan().filter(CapturePlan::isOffline).isPresent())
                .setStopped(stopped);
        CaptureAnalysis analysis = new CaptureAnalysis(summary, frontier, capture.history(), reader);
        try {
            CaptureWaczContents visits =
                    new CaptureWaczContents(summary.build(), frontier, new VersionIndex(backend.store()));
            files.write(summary, visits, analysis.tree(), archive);
        } finally {
            // The findings do not depend on the files, and would be hard to come by again.
            new CaptureLog(backend.store()).save(summary.build(), analysis.pages(), analysis.tree());
            print(CaptureReport.of(summary.build()), TreeNodeView.of(analysis.tree(), 0));
        }
    }

    private void print(CaptureReport report, List<TreeNodeView> tree) {
        if (json) {
            invocation.out().println(JsonOutput.write(new Whole(report, tree)));
        } else {
            new CaptureReportPrinter(invocation.out(), report, tree).print();
        }
        invocation.out().flush();
    }
}
