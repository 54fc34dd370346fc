package dev.perennial.internal.store;

import dev.perennial.internal.core.UnavailableException;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.function.Supplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Reports a spell of trouble when it starts, every half minute while it lasts, and when it ends. */
public final class Outage {
    private static final Logger LOG = LoggerFactory.getLogger(Outage.class);
    private static final long REMINDER_NANOS = Duration.ofSeconds(30).toNanos();
    private static final Duration FIRST_PAUSE = Duration.ofMillis(100);
    private static final Duration LONGEST_PAUSE = Duration.ofSeconds(2);

    private final String who;
    private Duration pause = Duration.ZERO;
    private long reportedAt;

    public Outage(String who) {
        this.who = who;
    }

    /** Calls until the call no longer throws {@link UnavailableException}, or the thread is interrupted. */
    public static <T> T waitOut(String who, Supplier<T> call) {
        Outage outage = new Outage(who);
        while (true) {
            try {
                T result = call.get();
                outage.ended();
                return result;
            } catch (UnavailableException e) {
                try {
                    Thread.sleep(outage.failed(e).toMillis());
                } catch (InterruptedException interrupt) {
                    Thread.currentThread().interrupt();
                    throw e;
                }
            }
        }
    }

    /** Returns how long to wait before the next attempt. */
    public synchronized Duration failed(UnavailableException cause) {
        long now = System.nanoTime();
        if (pause.isZero() || now - reportedAt >= REMINDER_NANOS) {
            LOG.warn("{} is waiting: {}", who, cause.getMessage());
            reportedAt = now;
        }
        pause = pause.isZero() ? FIRST_PAUSE : Collections.min(List.of(pause.multipliedBy(2), LONGEST_PAUSE));
        return pause;
    }

    public synchronized void ended() {
        if (!pause.isZero()) {
            LOG.info("{} is no longer waiting", who);
            pause = Duration.ZERO;
        }
    }
}
