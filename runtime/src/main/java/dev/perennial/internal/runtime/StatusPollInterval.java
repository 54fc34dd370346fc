package dev.perennial.internal.runtime;

import java.time.Duration;

/** How long to wait before the next poll of a crawl's statuses. Polling often would be most of an idle crawl's work. */
final class StatusPollInterval {
    static final Duration QUICKEST = Duration.ofMillis(250);
    static final Duration SLOWEST = Duration.ofSeconds(3);

    /** Statuses come about once a second, so fewer polls without a visit do not yet mean that nothing happens. */
    private static final int QUICK_POLLS = 5;

    private long visits;
    private int pollsWithoutVisits;

    /** Takes the visits that the crawl has made so far. A lone visit now and then leaves the pace slow. */
    Duration after(long visitsNow) {
        pollsWithoutVisits = visitsNow - visits > 1 ? 0 : Math.min(QUICK_POLLS, pollsWithoutVisits + 1);
        visits = visitsNow;
        return pollsWithoutVisits < QUICK_POLLS ? QUICKEST : SLOWEST;
    }
}
