package dev.perennial.internal.runtime.removal;

import com.google.common.util.concurrent.Uninterruptibles;
import dev.perennial.internal.admin.purge.PurgeQueue;
import dev.perennial.internal.admin.removal.RemovalWorker;
import dev.perennial.internal.admin.removal.RetentionSchedule;
import dev.perennial.internal.archive.retention.RetentionRules;
import dev.perennial.internal.core.InputException;
import dev.perennial.internal.core.RunningRole;
import dev.perennial.internal.core.UnavailableException;
import dev.perennial.internal.runtime.backend.BackendConfig;
import dev.perennial.internal.runtime.backend.CrawlBackend;
import java.time.Duration;
import java.time.InstantSource;
import java.util.concurrent.CompletableFuture;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A thread that looks for removal work twice a second. */
public final class RemovalRole implements RunningRole {
    private static final Logger LOG = LoggerFactory.getLogger(RemovalRole.class);
    private static final Duration POLL = Duration.ofMillis(500);

    /** An attempt may read a whole WARC file before it fails. */
    private static final Duration RETRY = Duration.ofSeconds(15);

    private final StopSignal signal;
    private final CompletableFuture<Void> stopped = new CompletableFuture<>();
    private final Thread thread;

    private RemovalRole(StopSignal signal, Runnable step) {
        this.signal = signal;
        thread = new Thread(() -> repeat(step), "removal");
        thread.setUncaughtExceptionHandler((failed, cause) -> stopped.completeExceptionally(cause));
        thread.setDaemon(true);
    }

    /** For a process that writes the archive. */
    public static RunningRole start(CrawlBackend backend, RetentionRules rules, InstantSource clock) {
        StopSignal signal = new StopSignal();
        RemovalWorker worker = RemovalRunner.workerOf(backend, true, signal, clock);
        RetentionSchedule schedule = new RetentionSchedule(clock.instant());
        return started(signal, () -> worker.run(rules, progress -> schedule.isDue(progress, clock.millis())));
    }

    /** For a console on a data directory, whose purges nothing else would carry out while no crawl runs. */
    public static RunningRole startWhileUnowned(CrawlBackend attached, BackendConfig config, InstantSource clock) {
        StopSignal signal = new StopSignal();
        PurgeQueue queue = new PurgeQueue(attached.controlStore(), attached.store());
        return started(signal, () -> {
            if (queue.hasUnfinished()) {
                RemovalRunner.purgeIfUnowned(config, signal, clock);
            }
        });
    }

    private static RunningRole started(StopSignal signal, Runnable step) {
        RemovalRole role = new RemovalRole(signal, step);
        role.thread.start();
        return role;
    }

    private void repeat(Runnable step) {
        while (!signal.isStopping()) {
            try {
                step.run();
                signal.pause(POLL);
            } catch (UnavailableException | InputException e) {
                LOG.warn("Purges and retention are waiting: {}", e.getMessage());
                signal.pause(RETRY);
            } catch (RuntimeException e) {
                // The same work would come up after every restart, so it must not stop the crawl.
                LOG.error("Purges and retention failed, and will be tried again", e);
                signal.pause(RETRY);
            }
        }
        stopped.complete(null);
    }

    @Override
    public CompletableFuture<Void> stopped() {
        return stopped;
    }

    @Override
    public void close() {
        signal.stop();
        Uninterruptibles.joinUninterruptibly(thread);
    }
}
