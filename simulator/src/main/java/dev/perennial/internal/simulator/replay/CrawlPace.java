package dev.perennial.internal.simulator.replay;

import java.time.Duration;

/**
 * How hard to crawl.
 *
 * @param every the budget, as the mean interval per live page
 * @param stretch a factor on that interval or, for a crawler without a budget, on all its time constants
 */
public record CrawlPace(Duration every, double stretch) {
    public static CrawlPace of(Duration every) {
        return new CrawlPace(every, 1);
    }

    public CrawlPace times(double factor) {
        return new CrawlPace(every, stretch * factor);
    }

    public long stretchedMs() {
        return Math.max(1, Math.round(every.toMillis() * stretch));
    }
}
