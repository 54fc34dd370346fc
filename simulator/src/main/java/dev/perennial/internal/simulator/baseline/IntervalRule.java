package dev.perennial.internal.simulator.baseline;

import dev.perennial.internal.simulator.replay.ChangeScenario;
import dev.perennial.internal.simulator.replay.CrawlPace;
import dev.perennial.internal.simulator.replay.FreshnessScorer;
import dev.perennial.internal.simulator.replay.SimulatedCrawler;
import java.util.function.DoubleUnaryOperator;

/** Rules that time one page's visits with no regard to any other page, and so keep no budget. */
public enum IntervalRule implements SimulatedCrawler {
    /** Nutch's {@code AdaptiveFetchSchedule}: first 30 days, at least 60 seconds, at most 90 days. */
    NUTCH,
    /** StormCrawler's {@code AdaptiveScheduler}: first a day, at least an hour, at most 14 days. */
    STORMCRAWLER,
    /** In proportion to the estimated rate, up to a hundred times the mean. */
    PROPORTIONAL,
    /** Kolobov and others, 2019, with estimated rates. */
    LAMBDACRAWL;

    /** Gives the next gap from the last, in seconds. */
    interface Pacer {
        double after(double gap, boolean changed);
    }

    @Override
    public void crawl(ChangeScenario scenario, CrawlPace pace, FreshnessScorer scorer) {
        long firstMs = this == NUTCH || this == STORMCRAWLER
                ? pace.stretchedMs()
                : pace.every().toMillis();
        for (int page = 0; page < scenario.pages().size(); page++) {
            Pacer pacer = start(pace);
            double gap = firstMs / 1e3;
            long time = scenario.pages().get(page).createdMs() + firstMs;
            while (time <= scenario.endMs()) {
                gap = pacer.after(gap, scorer.visit(page, time));
                time += Math.max(1, Math.round(gap * 1000));
            }
        }
    }

    @Override
    public boolean keepsBudget() {
        return false;
    }

    /**
     * The stretched interval replaces a peer's initial interval, and its other constants keep their proportion to that.
     */
    Pacer start(CrawlPace pace) {
        double scale = pace.stretchedMs() / 1e3;
        return switch (this) {
            case NUTCH -> new Nutch(scale);
            case STORMCRAWLER -> (gap, changed) -> changed ? (gap + scale / 24) / 2 : Math.min(1.5 * gap, 14 * scale);
            case PROPORTIONAL -> new Estimating(rate -> Math.min(rate / pace.stretch(), 100 / scale));
            case LAMBDACRAWL -> new Estimating(rate -> (Math.sqrt(rate * rate + 4 * rate / scale) - rate) / 2);
        };
    }

    private static final class Nutch implements Pacer {
        private final double first;
        private double interval;
        private double sinceChange;

        Nutch(double first) {
            this.first = first;
            interval = first;
        }

        @Override
        public double after(double gap, boolean changed) {
            sinceChange = changed ? 0 : sinceChange + gap;
            interval = Math.max(interval * (changed ? 0.8 : 1.4), sinceChange);
            interval = Math.max(first / 43_200, Math.min(3 * first, interval));
            // Without this limit a page that has long been quiet would be due at once, for ever.
            return interval - 0.3 * Math.min(sinceChange, interval);
        }
    }

    /** Cho's bias-reduced estimate over all visits, with half a change added so that it is never 0. */
    private static final class Estimating implements Pacer {
        private final DoubleUnaryOperator frequency;
        private int visits;
        private int unchanged;
        private double observedSeconds;

        Estimating(DoubleUnaryOperator frequency) {
            this.frequency = frequency;
        }

        @Override
        public double after(double gap, boolean changed) {
            visits++;
            unchanged += changed ? 0 : 1;
            observedSeconds += gap;
            return 1 / frequency.applyAsDouble(-Math.log((unchanged + 0.5) / (visits + 1)) * visits / observedSeconds);
        }
    }
}
