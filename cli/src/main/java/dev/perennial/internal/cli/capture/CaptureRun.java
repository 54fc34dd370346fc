package dev.perennial.internal.cli.capture;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import dev.perennial.internal.archive.capture.CaptureLog;
import dev.perennial.internal.archive.capture.CaptureReport;
import dev.perennial.internal.archive.capture.TreeNode;
import dev.perennial.internal.archive.format.Json;
import dev.perennial.internal.archive.format.Moments;
import dev.perennial.internal.archive.index.VersionIndex;
import dev.perennial.internal.archive.index.VersionReader;
import dev.perennial.internal.bus.Backend;
import dev.perennial.internal.bus.BackendConfig;
import dev.perennial.internal.cli.CommandFailedException;
import dev.perennial.internal.cli.Invocation;
import dev.perennial.internal.cli.crawl.Consoles;
import dev.perennial.internal.cli.crawl.Service;
import dev.perennial.internal.cli.crawl.Supervisor;
import dev.perennial.internal.cli.text.Progress;
import dev.perennial.internal.console.ConsoleSettings;
import dev.perennial.internal.core.UnavailableException;
import dev.perennial.internal.core.settings.CrawlSettings;
import dev.perennial.internal.core.settings.Settings;
import dev.perennial.internal.policy.capture.Schedule;
import dev.perennial.internal.proto.CaptureSummary;
import dev.perennial.internal.scheduler.config.SchedulerConfig;
import dev.perennial.internal.store.views.Statuses;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.concurrent.ThreadLocalRandom;
import org.slf4j.LoggerFactory;

/** One capture from the start of its roles, unless a cluster has them running, to its report. */
final class CaptureRun {
    private record Whole(@JsonUnwrapped CaptureReport report, List<TreeNode> tree) {}

    /** The bits of an id below its start time. */
    private static final int ID_BITS = 20;

    private static final Duration LOOK_EMBEDDED = Duration.ofMillis(3);
    private static final Duration LOOK_ON_CLUSTER = Duration.ofMillis(15);
    private static final Duration LOOK_AFTER_OUTAGE = Duration.ofSeconds(1);

    private final CaptureOptions options;
    private final CaptureFiles files;
    private final boolean json;
    private final Backend backend;
    private final Settings settings;
    private final CaptureCollectionConfig collection;
    private final Invocation invocation;
    private final long startedMs;
    private final long id;
    private final VersionReader archive;
    private final PageReader reader;

    CaptureRun(
            CaptureOptions options,
            CaptureFiles files,
            boolean json,
            Backend backend,
            Settings settings,
            Invocation invocation) {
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
        reader = new PageReader(archive, collection, options.comparison());
    }

    void run(Runnable ready) {
        files.prepare();
        SiteCapture capture;
        String stopped;
        try (Supervisor supervisor = new Supervisor(settings, invocation)) {
            CrawlView crawl = new CrawlView(
                    backend.store(),
                    collection,
                    settings.get(CrawlSettings.FETCH_TIMEOUT),
                    startRolesUnlessRunning(supervisor));
            ready.run();
            Courier courier = new Courier(backend.bus(), crawl, id);
            capture = new SiteCapture(options, crawl, courier, reader);
            try {
                stopped = drive(capture, courier, supervisor);
            } finally {
                // Failing that, the holds run out.
                survives(courier::releaseAll);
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
    private boolean startRolesUnlessRunning(Supervisor supervisor) {
        if (BackendConfig.from(settings).isCluster()
                && RunningCluster.isRunning(new Statuses(backend.store()), supervisor, invocation.clock())) {
            invocation.say("The running cluster fetches for this capture, within its own delay, budget and scope.");
            return true;
        }
        SchedulerConfig scheduler = SchedulerConfig.from(settings).forCapture(id);
        Service.startAll(supervisor, backend, settings, scheduler, invocation.clock());
        if (settings.isGiven(ConsoleSettings.HTTP) && Consoles.isWanted(settings, invocation)) {
            supervisor.add("console", Consoles.start(backend, settings, invocation));
        }
        return false;
    }

    /** Returns why the capture ended early, or nothing. */
    private String drive(SiteCapture capture, Courier courier, Supervisor supervisor) {
        Progress progress = new Progress(invocation);
        Duration look = backend.bus().inProcess() ? LOOK_EMBEDDED : LOOK_ON_CLUSTER;
        Duration pause = Duration.ZERO;

        while (!supervisor.awaitEnd(pause)) {
            long now = invocation.clock().millis();
            List<Answer> answers = new ArrayList<>();
            boolean reachable = survives(() -> courier.collect(answers, now));
            answers.forEach(answer -> capture.take(answer, now));
            if (capture.failure().isPresent()) {
                return capture.failure().get();
            }
            if (reachable) {
                capture.advance(now);
                reachable = survives(() -> courier.send(invocation.clock().millis()));
            }
            if (capture.isDone()) {
                return "";
            }
            // After an outage, or a long time spent planning, the silence was not the site's.
            if (!reachable || invocation.clock().millis() - now > LOOK_AFTER_OUTAGE.toMillis()) {
                courier.excuse(invocation.clock().millis());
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
            LoggerFactory.getLogger(CaptureRun.class).debug("The capture waits: {}", e.getMessage());
            return false;
        }
    }

    private void report(SiteCapture capture, String stopped) {
        Survey survey = capture.survey();
        if (Findings.pagesOf(survey, reader).isEmpty()) {
            Look start = survey.get(options.url()).visit;
            throw new CommandFailedException("nothing was captured: "
                    + (stopped.isEmpty() && start != null ? options.url() + ": " + start.detail() : stopped));
        }
        boolean sharp = options.schedule() == Schedule.SHARP;
        CaptureSummary.Builder summary = CaptureSummary.newBuilder()
                .setId(Moments.stamp(startedMs) + "-" + HexFormat.of().toHexDigits((short) id))
                .setUrl(options.url())
                .setStartedMs(startedMs)
                .setEndedMs(invocation.clock().millis())
                .setStrategy(sharp ? "sharp" : "coherent")
                .setSchedule(sharp ? "" : Json.nameOf(options.schedule()))
                .setCompare(Json.nameOf(options.comparison()))
                .setOffline(capture.plan().filter(CapturePlan::isOffline).isPresent())
                .setStopped(stopped);
        Findings findings = new Findings(summary, survey, capture.history(), reader);
        try {
            CapturePacking visits = new CapturePacking(summary.build(), survey, new VersionIndex(backend.store()));
            files.write(summary, visits, findings.tree(), archive);
        } finally {
            // The findings do not depend on the files, and would be hard to come by again.
            new CaptureLog(backend.store()).save(summary.build(), findings.pages(), findings.tree());
            print(CaptureReport.of(summary.build()), TreeNode.of(findings.tree(), 0));
        }
    }

    private void print(CaptureReport report, List<TreeNode> tree) {
        if (json) {
            invocation.out().println(Json.write(new Whole(report, tree)));
        } else {
            new ReportSheet(invocation.out(), report, tree).print();
        }
        invocation.out().flush();
    }
}
