package dev.perennial.internal.runtime.removal;

import dev.perennial.internal.admin.purge.Purges;
import dev.perennial.internal.admin.removal.RemovalControl;
import dev.perennial.internal.admin.removal.RemovalWorker;
import dev.perennial.internal.archive.retention.RetentionRules;
import dev.perennial.internal.archive.storage.ArchiveStore;
import dev.perennial.internal.bus.Topic;
import dev.perennial.internal.core.CommandFailedException;
import dev.perennial.internal.runtime.backend.BackendConfig;
import dev.perennial.internal.runtime.backend.CrawlBackend;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;

/** Removal work that a command does, or waits for, on its own thread. */
public final class RemovalRunner {
    private static final Duration POLL = Duration.ofMillis(200);

    /** How long a last retention pass may hold up a crawl that was told to stop. */
    private static final Duration LAST_PASS_LIMIT = Duration.ofSeconds(5);

    private static final int EVENTS_SAMPLED = 20;

    private RemovalRunner() {}

    /**
     * Returns once a purge has finished. It does the work itself if no other process is there to do it.
     *
     * @param progress is told each state that the purge is seen in
     */
    public static void awaitPurge(
            CrawlBackend attached,
            BackendConfig config,
            Purges purges,
            long number,
            InstantSource clock,
            Consumer<Purges.State> progress) {
        StopSignal signal = new StopSignal();
        Instant began = clock.instant();
        boolean hasArchive = config.isCluster() && hasArchiveOf(attached);
        for (Purges.Status status = purges.status(number);
                status.state() != Purges.State.FINISHED;
                status = purges.status(number)) {
            if (status.problemTime() != null && status.problemTime().isAfter(began)) {
                throw new CommandFailedException(
                        "the purge is not finished, and will be tried again: " + status.problem());
            }
            progress.accept(status.state());
            if (!config.isCluster()) {
                purgeIfUnowned(config, signal, clock);
            } else if (hasArchive) {
                workerOf(attached, true, signal, clock).runPurges();
            } else if (attached.bus().consumers(Topic.FETCH_RESULTS) == 0) {
                throw new CommandFailedException("the purge is recorded, but no parser runs and " + config.data()
                        + " does not hold this crawl's archive; start a parser, or give the parsers' --data");
            }
            signal.pause(POLL);
        }
    }

    /** Applies the limits once more after an embedded crawl's roles have stopped. A crawl that is complete waits for it all. */
    public static void lastRetentionPass(
            CrawlBackend backend,
            RetentionRules rules,
            boolean complete,
            CompletableFuture<Void> stop,
            InstantSource clock) {
        if (!rules.anyLimit().getAsBoolean()) {
            return;
        }
        StopSignal signal = new StopSignal();
        var unused = (complete
                        ? stop
                        : new CompletableFuture<Void>()
                                .completeOnTimeout(null, LAST_PASS_LIMIT.toMillis(), TimeUnit.MILLISECONDS))
                .thenRun(signal::stop);
        workerOf(backend, false, signal, clock)
                .run(rules, progress -> complete || progress.getRetentionTookMs() < LAST_PASS_LIMIT.toMillis());
    }

    /** Only the owner of a data directory can write to its store, so this becomes the owner for as long as it works. */
    static void purgeIfUnowned(BackendConfig config, RemovalControl control, InstantSource clock) {
        CrawlBackend.tryOwn(config).ifPresent(owned -> {
            try (owned) {
                workerOf(owned, false, control, clock).runPurges();
            }
        });
    }

    static RemovalWorker workerOf(
            CrawlBackend backend, boolean rolesMayRun, RemovalControl control, InstantSource clock) {
        return new RemovalWorker(
                backend.bus(), backend.store(), backend.controlStore(), backend.archive(), rolesMayRun, control, clock);
    }

    /**
     * A command may be given another directory than the parsers', where a purge would find nothing and call that success.
     * The change feed names the crawl's files even when their pages have been purged.
     */
    private static boolean hasArchiveOf(CrawlBackend backend) {
        long from = Math.max(0, backend.bus().endOffset(Topic.CHANGES, 0) - EVENTS_SAMPLED);
        return backend.bus().read(Topic.CHANGES, 0, from, EVENTS_SAMPLED).stream()
                .map(delivery -> delivery.message().getArchived().getFile())
                .distinct()
                .anyMatch(name -> canOpen(backend.archive(), name));
    }

    private static boolean canOpen(ArchiveStore archive, String name) {
        try {
            archive.file(name).close();
            return true;
        } catch (IOException e) {
            return false;
        }
    }
}
