package dev.perennial.internal.capture;

import dev.perennial.internal.archive.capture.CaptureLog;
import dev.perennial.internal.archive.capture.CaptureReport;
import dev.perennial.internal.archive.capture.TreeNodeView;
import dev.perennial.internal.archive.index.VersionIndex;
import dev.perennial.internal.archive.index.VersionReader;
import dev.perennial.internal.core.CommandFailedException;
import dev.perennial.internal.core.UnavailableException;
import dev.perennial.internal.core.format.JsonOutput;
import dev.perennial.internal.core.format.Timestamps;
import dev.perennial.internal.policy.capture.CaptureSchedule;
import dev.perennial.internal.proto.CaptureSummary;
import dev.perennial.internal.runtime.ConsoleLauncher;
import dev.perennial.internal.runtime.CrawlRole;
import dev.perennial.internal.runtime.ProcessContext;
import dev.perennial.internal.runtime.ProcessLifecycle;
import dev.perennial.internal.runtime.RoleSupervisor;
import dev.perennial.internal.runtime.backend.CrawlBackend;
import dev.perennial.internal.runtime.monitor.ProcessKind;
import dev.perennial.internal.scheduler.config.SchedulerConfig;
import dev.perennial.internal.store.views.StatusRows;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.atomic.AtomicBoolean;
import org.slf4j.LoggerFactory;

/** One capture from the start of its roles, unless a cluster has them running, to its report. */
public final class CaptureRunner {

    /** The bits of an id below its start time. */
    private static final int ID_BITS = 20;

    private static final Duration POLL_EMBEDDED = Duration.ofMillis(3);
    private static final Duration POLL_ON_CLUSTER = Duration.ofMillis(15);
    private static final Duration POLL_AFTER_OUTAGE = Duration.ofSeconds(1);

    private final CaptureOptions options;
    private final CaptureFiles files;
    private final CaptureListener listener;
    private final CrawlBackend backend;
    private final ConsoleLauncher console;
    private final CaptureCollectionConfig collection;
    private final ProcessContext context;
    private final long startedMs;
    private final long id;

    private final VersionFingerprinter reader;

    private CaptureRunner(
            CaptureOptions options,
            CaptureFiles files,
            CaptureListener listener,
            CrawlBackend backend,
            ConsoleLauncher console,
            ProcessContext context) {
        this.options = options;
        this.files = files;
        this.listener = listener;
        this.backend = backend;
        this.console = console;
        collection = CaptureCollectionConfig.from(context.settings());
        this.context = context;
        startedMs = context.clock().millis();
        id = startedMs << ID_BITS | ThreadLocalRandom.current().nextInt(1 << ID_BITS);
        VersionReader archive = new VersionReader(backend.archive(), collection.content());
        reader = new VersionFingerprinter(archive, collection, options.comparison());
    }

    /** Returns once the capture is complete, and throws {@link CommandFailedException} if it is not. */
    public static void run(
            CaptureOptions options,
            CaptureFiles files,
            ProcessContext context,
            ConsoleLauncher console,
            CaptureListener listener) {
        AtomicBoolean began = new AtomicBoolean();
        ProcessLifecycle.run(ProcessKind.CRAWL, context, lifecycle -> {
            began.set(true);
            new CaptureRunner(options, files, listener, lifecycle.backend(), console, context).run(lifecycle::ready);
        });
        if (!began.get()) {
            throw new CommandFailedException("nothing was captured");
        }
    }

    private void run(Runnable ready) {
        files.prepare();
        SchedulerConfig scheduler = SchedulerConfig.from(context.settings()).forCapture(id);
        SiteCapture capture;
        String stopped;
        try (RoleSupervisor supervisor = new RoleSupervisor(context)) {
            CrawlStateReader crawl = new CrawlStateReader(
                    backend.store(),
                    collection,
                    scheduler.fetchTimeout(),
                    startRolesUnlessRunning(supervisor, scheduler));
            ready.run();
            SchedulerClient schedulers = new SchedulerClient(backend.bus(), crawl, id);
            capture = new SiteCapture(options, crawl, schedulers, reader);
            try {
                stopped = drive(capture, schedulers, supervisor);
            } finally {
                // Failing that, the holds run out.
                tryStep(schedulers::releaseAll);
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
    private boolean startRolesUnlessRunning(RoleSupervisor supervisor, SchedulerConfig scheduler) {
        if (context.backendConfig().isCluster()
                && RunningClusterCheck.isRunning(new StatusRows(backend.store()), supervisor, context.clock())) {
            context.say("The running cluster fetches for this capture, within its own delay, budget and scope.");
            return true;
        }
        CrawlRole.startAll(supervisor, backend, context, scheduler);
        if (console.isWanted(backend)) {
            supervisor.add("console", console.start(backend));
        }
        return false;
    }

    /** Returns why the capture ended early, or nothing. */
    private String drive(SiteCapture capture, SchedulerClient schedulers, RoleSupervisor supervisor) {
        listener.started();
        Duration poll = backend.bus().inProcess() ? POLL_EMBEDDED : POLL_ON_CLUSTER;
        Duration pause = Duration.ZERO;

        while (!supervisor.awaitEnd(pause)) {
            long now = context.clock().millis();
            List<CaptureReply> replies = new ArrayList<>();
            boolean reachable = tryStep(() -> schedulers.collect(replies, now));
            replies.forEach(reply -> capture.take(reply, now));
            if (capture.failure().isPresent()) {
                return capture.failure().get();
            }
            if (reachable) {
                capture.advance(now);
                reachable = tryStep(() -> schedulers.send(context.clock().millis()));
            }
            if (capture.isDone()) {
                return "";
            }
            // After an outage, or a long time spent planning, the silence was not the site's.
            if (!reachable || context.clock().millis() - now > POLL_AFTER_OUTAGE.toMillis()) {
                schedulers.restartTimeouts(context.clock().millis());
            }
            listener.progress(reachable ? capture::progress : () -> "waiting for the servers");
            pause = !reachable ? POLL_AFTER_OUTAGE : replies.isEmpty() ? capture.pollInterval(poll) : Duration.ZERO;
        }
        return "it was stopped";
    }

    private static boolean tryStep(Runnable step) {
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
                .setEndedMs(context.clock().millis())
                .setStrategy(sharp ? "sharp" : "coherent")
                .setSchedule(sharp ? "" : JsonOutput.nameOf(options.schedule()))
                .setCompare(JsonOutput.nameOf(options.comparison()))
                .setOffline(capture.plan().filter(CapturePlan::isOffline).isPresent())
                .setStopped(stopped);
        CaptureAnalysis analysis = new CaptureAnalysis(summary, frontier, capture.history(), reader);
        try {
            CaptureWaczContents visits =
                    new CaptureWaczContents(summary.build(), frontier, new VersionIndex(backend.store()));
            files.write(summary, visits, analysis.tree(), backend.archive());
        } finally {
            // The findings do not depend on the files, and would be hard to come by again.
            new CaptureLog(backend.store()).save(summary.build(), analysis.pages(), analysis.tree());
            listener.report(CaptureReport.of(summary.build()), TreeNodeView.of(analysis.tree(), 0));
        }
    }
}
