package dev.perennial.internal.scheduler;

import com.google.common.util.concurrent.ThreadFactoryBuilder;
import dev.perennial.internal.bus.MessageBus;
import dev.perennial.internal.bus.Topic;
import dev.perennial.internal.core.UnavailableException;
import dev.perennial.internal.scheduler.lease.InheritedLeases.UnconfirmedLease;
import java.time.InstantSource;
import java.util.List;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Asks a cluster's bus about the fetchers and their tasks, on a thread of its own so that no partition waits. */
final class FetcherMonitor implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(FetcherMonitor.class);

    private final ScheduledExecutorService thread =
            Executors.newSingleThreadScheduledExecutor(new ThreadFactoryBuilder()
                    .setNameFormat("fetcher-monitor")
                    .setDaemon(true)
                    .build());
    private final UnsentTaskDetector unsent;
    private volatile int fetchers;

    FetcherMonitor(MessageBus bus, InstantSource clock) {
        unsent = new UnsentTaskDetector(bus);
        if (!bus.inProcess()) {
            every(1, () -> unsent.releaseUnsent(clock.millis()));
            // Fetchers beyond the number of partitions get no tasks.
            every(10, () -> fetchers = Math.min(bus.consumers(Topic.FETCH_TASKS), bus.partitions(Topic.FETCH_TASKS)));
        }
    }

    /** As last counted. 0 before that, and in an embedded crawl. */
    int fetchers() {
        return fetchers;
    }

    void checkUnconfirmed(List<UnconfirmedLease> leases) {
        unsent.add(leases);
    }

    private void every(int seconds, Runnable task) {
        Runnable guarded = () -> {
            try {
                task.run();
            } catch (UnavailableException e) {
                LOG.debug("The fetchers' topic does not answer: {}", e.getMessage());
            } catch (RuntimeException e) {
                LOG.warn("Could not query the fetchers' topic", e);
            }
        };
        Future<?> unused = thread.scheduleWithFixedDelay(guarded, 0, seconds, TimeUnit.SECONDS);
    }

    @Override
    public void close() {
        thread.shutdownNow();
    }
}
