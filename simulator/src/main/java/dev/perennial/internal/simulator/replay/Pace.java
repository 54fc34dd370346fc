package dev.perennial.internal.simulator.replay;

import java.time.Duration;

/**
 * How hard to crawl.
 *
 * @param every the budget, as the mean interval per live page
 * @param stretch a factor on that interval or, for a crawler without a budget, on all its time constants
 */
public record Pace(Duration every, double stretch) {
    public static Pace of(Duration every) {
        return new Pace(every, 1);
    }

    public Pace times(double factor) {
        return new Pace(every, stretch * factor);
    }

    public long stretchedMs() {
        return Math.max(1, Math.round(every.toMillis() * stretch));
    }
}
