package dev.perennial.internal.bench.capture;

import dev.perennial.internal.policy.capture.CaptureCandidate;
import dev.perennial.internal.policy.capture.CaptureOrder;
import dev.perennial.internal.policy.capture.CaptureSchedule;
import dev.perennial.internal.simulator.capture.BaselineOrder;
import dev.perennial.internal.simulator.capture.BaselineOrder.Revisits;
import dev.perennial.internal.simulator.capture.CaptureTrial;
import dev.perennial.internal.simulator.capture.CaptureTrial.RateSource;
import dev.perennial.internal.simulator.web.WebPlan;
import java.lang.management.ManagementFactory;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Prints the tables of blur, incoherent pages and planning time in docs/benchmarks.md. */
public final class CaptureExperiment {
    private static final int PAGES = 10_000;
    private static final int SEEDS = 3;
    private static final int PAGES_TIMED = 100_000;
    private static final double CONFIDENCE = 0.95;

    private static final String COLUMNS = " | Calm | Calm, hot on top | Busy |\n|---|---:|---:|---:|";

    private final List<List<CaptureTrial>> sites = List.of(
            seeded(Duration.ofHours(1), false),
            seeded(Duration.ofHours(1), true),
            seeded(Duration.ofMinutes(1), false));

    private CaptureExperiment() {}

    public static void main(String[] args) {
        CaptureExperiment experiment = new CaptureExperiment();
        experiment.blur();
        experiment.coherence();
        planningTime();
    }

    private void blur() {
        System.out.println("| Average blur" + COLUMNS);
        for (BaselineOrder baseline : BaselineOrder.values()) {
            row(
                    name(baseline),
                    "%.4f",
                    CaptureTrial.Result::blur,
                    known -> baseline.begin(known, Revisits.NONE),
                    false,
                    RateSource.TRUE_RATES);
        }
        rows(CaptureSchedule.SHARP, "%.4f", CaptureTrial.Result::blur, RateSource.values());
    }

    private void coherence() {
        System.out.println("\n| Incoherent pages" + COLUMNS);
        for (BaselineOrder baseline : List.of(BaselineOrder.BREADTH_FIRST, BaselineOrder.HOTTEST_LAST)) {
            for (Revisits revisits : List.of(Revisits.SAME_ORDER, Revisits.REVERSED)) {
                row(
                        name(baseline) + ", " + name(revisits),
                        "%.0f",
                        CaptureTrial.Result::incoherent,
                        known -> baseline.begin(known, revisits),
                        false,
                        RateSource.TRUE_RATES);
            }
        }
        rows(CaptureSchedule.SELECTIVE, "%.0f", CaptureTrial.Result::incoherent, RateSource.values());
        for (CaptureSchedule schedule :
                List.of(CaptureSchedule.THRESHOLD, CaptureSchedule.INTERVALS, CaptureSchedule.REVISITS)) {
            rows(schedule, "%.0f", CaptureTrial.Result::incoherent, RateSource.TRUE_RATES);
        }
    }

    private void rows(
            CaptureSchedule schedule,
            String format,
            ToDoubleFunction<CaptureTrial.Result> figure,
            RateSource... kinds) {
        for (RateSource rateSource : kinds) {
            for (boolean offline : List.of(true, false)) {
                row(
                        name(schedule) + (offline ? ", offline, " : ", online, ") + name(rateSource),
                        format,
                        figure,
                        known -> schedule.begin(known, known.size(), CONFIDENCE),
                        offline,
                        rateSource);
            }
        }
    }

    private void row(
            String name,
            String format,
            ToDoubleFunction<CaptureTrial.Result> figure,
            Function<List<CaptureCandidate>, CaptureOrder> strategy,
            boolean offline,
            RateSource rateSource) {
        System.out.println(sites.stream()
                .map(seeds -> seeds.stream()
                        .map(trial -> trial.run(strategy, offline, rateSource))
                        .mapToDouble(figure)
                        .average()
                        .orElseThrow())
                .map(mean -> String.format(Locale.ROOT, format, mean))
                .collect(Collectors.joining(" | ", "| " + name + " | ", " |")));
    }

    /** In processor time, since the machine may be shared. It includes the judging, which is the lesser part. */
    private static void planningTime() {
        System.out.println("\n| Seconds for 100,000 pages | Offline | Online |\n|---|---:|---:|");
        CaptureTrial trial = new CaptureTrial(plan(1, PAGES_TIMED, Duration.ofHours(1)), false);
        for (CaptureSchedule schedule : CaptureSchedule.values()) {
            StringBuilder row = new StringBuilder("| " + name(schedule) + " |");
            for (boolean offline : List.of(true, false)) {
                long before = ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime();
                trial.run(known -> schedule.begin(known, known.size(), CONFIDENCE), offline, RateSource.TRUE_RATES);
                long nanos = ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime() - before;
                row.append(String.format(Locale.ROOT, " %.1f |", nanos / 1e9));
            }
            System.out.println(row);
        }
    }

    private static List<CaptureTrial> seeded(Duration fastest, boolean hotOnTop) {
        return IntStream.rangeClosed(1, SEEDS)
                .mapToObj(seed -> new CaptureTrial(plan(seed, PAGES, fastest), hotOnTop))
                .toList();
    }

    private static WebPlan plan(int seed, int pages, Duration fastest) {
        return WebPlan.of(seed, 1, pages).withNews(0).withChanges(0.5, fastest, Duration.ofDays(365));
    }

    private static String name(Enum<?> constant) {
        return constant.name().toLowerCase(Locale.ROOT).replace('_', ' ');
    }
}
