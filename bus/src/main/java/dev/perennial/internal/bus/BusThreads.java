package dev.perennial.internal.bus;

import com.google.common.util.concurrent.ThreadFactoryBuilder;
import com.google.common.util.concurrent.Uninterruptibles;
import java.time.Duration;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.ThreadFactory;
import org.slf4j.LoggerFactory;

/** The bus's own threads. */
public final class BusThreads {
    private BusThreads() {}

    public static ThreadFactory daemons(String name) {
        return new ThreadFactoryBuilder()
                .setNameFormat(name + "-%d")
                .setDaemon(true)
                .build();
    }

    /** Lets the queued tasks run for at most so long, then interrupts them. */
    public static void shutDown(ExecutorService threads, Duration timeout) {
        threads.shutdown();
        if (!Uninterruptibles.awaitTerminationUninterruptibly(threads, timeout)) {
            threads.shutdownNow();
            if (!Uninterruptibles.awaitTerminationUninterruptibly(threads, Duration.ofSeconds(2))) {
                LoggerFactory.getLogger(BusThreads.class).warn("A thread did not stop in time");
            }
        }
    }
}
