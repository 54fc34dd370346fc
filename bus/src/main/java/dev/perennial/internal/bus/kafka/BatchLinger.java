package dev.perennial.internal.bus.kafka;

import java.time.Duration;

/**
 * Decides how long a consumer of Kafka collects messages before it hands them out. A batch costs a commit and a sync, a
 * checkpoint or writes to the store however small it is. So the faster messages come, the longer they are gathered, and
 * a trickle is not held up.
 */
final class BatchLinger {
    private static final long NANOS_PER_MESSAGE = Duration.ofMillis(10).toNanos();
    private static final long QUIET_NANOS = Duration.ofMillis(250).toNanos();
    private static final long MAX_BYTES = 8 << 20;

    private final long maxLingerNanos;
    private int messages;
    private long bytes;
    private long firstAt;
    private long lastAt;

    BatchLinger(Duration maxLinger) {
        maxLingerNanos = maxLinger.toNanos();
    }

    void arrived(int size, long nanos) {
        firstAt = messages++ == 0 ? nanos : firstAt;
        lastAt = nanos;
        bytes += size;
    }

    /** For how much longer the messages in hand should wait for others. 0 if there are none. */
    long nanosLeft(long nanos) {
        long untilFull = firstAt + Math.min(maxLingerNanos, messages * NANOS_PER_MESSAGE) - nanos;
        long untilQuiet = lastAt + QUIET_NANOS - nanos;
        return messages == 0 || bytes >= MAX_BYTES ? 0 : Math.max(0, Math.min(untilFull, untilQuiet));
    }

    /** What is left in hand has waited already. */
    void handedOut() {
        messages = 0;
        bytes = 0;
    }
}
