package dev.perennial.internal.scheduler.queue;

import java.time.Duration;

/** Chooses the time bucket of a record. */
public interface BucketResolution {
    /** A moment no later than the first whole time unit at or after {@code due}, or the next one if that has passed. */
    long bucketOf(long due, long now);

    /**
     * SAT/L (Tamura and Kitsuregawa, 2011): a bucket lies at most a twelfth of the wait before its records are due, so
     * the number of buckets grows with the logarithm of the longest wait. Widths are powers of two, which makes the
     * buckets of one width coincide with those of the finer ones.
     */
    static BucketResolution logarithmic(long unitMillis) {
        return (due, now) -> {
            long current = Math.floorDiv(now, unitMillis);
            long target = Math.max(current + 1, -Math.floorDiv(-due, unitMillis));
            long width = Math.max(1, Long.highestOneBit((target - current) / 12));
            return Math.floorDiv(target, width) * width * unitMillis;
        };
    }

    /**
     * For a run that never reads the buckets, where fine ones would pile up at one a second. No bucket is finer than an
     * hour.
     */
    default BucketResolution whileUnread() {
        long hour = Duration.ofHours(1).toMillis();
        return (due, now) -> {
            long bucketTime = bucketOf(due, now);
            return Math.max(1, bucketTime - bucketTime % hour);
        };
    }
}
