package dev.perennial.internal.simulator.web;

import java.time.Instant;

/**
 * One page of a synthetic web, at all times.
 *
 * <p>A changing page changes once in every period, at a random moment in the period's first half. That is more regular
 * than a Poisson process, but the version at any moment takes constant time to find.
 *
 * @param index 0 for the front page
 * @param periodMs 0 for a page that never changes
 * @param createdMs the page exists from this moment until {@code goneMs}
 * @param key the source of all that is random about the page
 */
public record WebPage(
        int site,
        long index,
        String path,
        long periodMs,
        Validator validator,
        boolean noisy,
        long createdMs,
        long goneMs,
        long key) {

    private static final long STATIC_SINCE_MS =
            Instant.parse("2020-01-01T00:00:00Z").toEpochMilli();

    /** What the server sends so that a client can ask whether the page has changed. */
    public enum Validator {
        ETAG,
        LAST_MODIFIED,
        NONE
    }

    public boolean isStatic() {
        return periodMs == 0;
    }

    public boolean existsAt(long timeMs) {
        return timeMs >= createdMs && timeMs < goneMs;
    }

    /** Rises by 1 with each change. Noise is not a change. */
    public long versionAt(long timeMs) {
        if (isStatic()) {
            return 0;
        }
        long period = Math.floorDiv(timeMs - phaseMs(), periodMs);
        return timeMs >= startOfVersion(period) ? period : period - 1;
    }

    /** When a version appeared. */
    public long startOfVersion(long version) {
        if (isStatic()) {
            return createdMs == Long.MIN_VALUE ? STATIC_SINCE_MS : createdMs;
        }
        return phaseMs() + version * periodMs + HashRandom.of(key, version).nextLong((periodMs + 1) / 2);
    }

    private long phaseMs() {
        return Math.floorMod(key, periodMs);
    }
}
