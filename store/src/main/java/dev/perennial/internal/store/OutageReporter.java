package dev.perennial.internal.store;

import dev.perennial.internal.core.UnavailableException;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Reports an outage when it starts, every half minute while it lasts, and when it ends. */
public final class OutageReporter {
    private static final Logger LOG = LoggerFactory.getLogger(OutageReporter.class);
    private static final long REMINDER_NANOS = Duration.ofSeconds(30).toNanos();
    private static final Duration FIRST_PAUSE = Duration.ofMillis(100);
    private static final Duration MAX_PAUSE = Duration.ofSeconds(2);

    /** Longer than any one attempt. An outage with no failure for so long was given up by whoever waited. */
    private static final long FORGOTTEN_NANOS = Duration.ofSeconds(45).toNanos();

    private record Failure(String report, long at) {}

    /** Belongs to the process, as the log does. */
    private static final Map<OutageReporter, Failure> CURRENT = new ConcurrentHashMap<>();

    private final String who;
    private Duration pause = Duration.ZERO;
    private long reportedAt;

    public OutageReporter(String who) {
        this.who = who;
    }

    /** What this process is waiting for now. */
    public static List<String> current() {
        forgetOld();
        return CURRENT.values().stream().map(Failure::report).sorted().toList();
    }

    private static void forgetOld() {
        long now = System.nanoTime();
        CURRENT.values().removeIf(failure -> now - failure.at() > FORGOTTEN_NANOS);
    }

    /** Calls until the call no longer throws {@link UnavailableException}, or the thread is interrupted. */
    public static <T> T retryUntilAvailable(String who, Supplier<T> call) {
        OutageReporter outage = new OutageReporter(who);
        try {
            while (true) {
                try {
                    T result = call.get();
                    outage.ended();
                    return result;
                } catch (UnavailableException e) {
                    outage.sleepAfter(e);
                }
            }
        } finally {
            CURRENT.remove(outage);
        }
    }

    private void sleepAfter(UnavailableException cause) {
        if (Thread.currentThread().isInterrupted()) {
            throw cause;
        }
        try {
            Thread.sleep(failed(cause).toMillis());
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw cause;
        }
    }

    /** Returns how long to wait before the next attempt. */
    public synchronized Duration failed(UnavailableException cause) {
        long now = System.nanoTime();
        forgetOld();
        CURRENT.put(this, new Failure(who + " is waiting: " + cause.getMessage(), now));
        if (pause.isZero() || now - reportedAt >= REMINDER_NANOS) {
            LOG.warn("{} is waiting: {}", who, cause.getMessage());
            reportedAt = now;
        }
        pause = pause.isZero() ? FIRST_PAUSE : Collections.min(List.of(pause.multipliedBy(2), MAX_PAUSE));
        return pause;
    }

    public synchronized void ended() {
        if (!pause.isZero()) {
            LOG.info("{} is no longer waiting", who);
            pause = Duration.ZERO;
            CURRENT.remove(this);
        }
    }
}
