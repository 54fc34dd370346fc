package dev.perennial.internal.runtime;

import java.time.Duration;

/** How long to wait before the next look at a crawl's statuses. Looking often would be most of an idle crawl's work. */
final class StatusPollInterval {
    static final Duration QUICKEST = Duration.ofMillis(250);
    static final Duration SLOWEST = Duration.ofSeconds(3);

    /** Statuses come about once a second, so fewer looks without news do not yet mean that nothing happens. */
    private static final int QUICK_LOOKS = 5;

    private long visits;
    private int looksWithoutNews;

    /** Takes the visits that the crawl has made so far. A lone visit now and then leaves the pace slow. */
    Duration after(long visitsNow) {
        looksWithoutNews = visitsNow - visits > 1 ? 0 : Math.min(QUICK_LOOKS, looksWithoutNews + 1);
        visits = visitsNow;
        return looksWithoutNews < QUICK_LOOKS ? QUICKEST : SLOWEST;
    }
}
