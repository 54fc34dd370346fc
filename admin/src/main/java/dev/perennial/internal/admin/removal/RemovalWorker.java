package dev.perennial.internal.admin.removal;

import dev.perennial.internal.admin.purge.PurgeQueue;
import dev.perennial.internal.archive.retention.RetentionRules;
import dev.perennial.internal.archive.storage.ArchiveStore;
import dev.perennial.internal.archive.storage.RecordRemover;
import dev.perennial.internal.bus.MessageBus;
import dev.perennial.internal.core.UnavailableException;
import dev.perennial.internal.proto.RemovalProgress;
import dev.perennial.internal.store.RowStore;
import dev.perennial.internal.store.control.ControlStore;
import dev.perennial.internal.store.views.PurgeMarks;
import java.time.Duration;
import java.time.InstantSource;
import java.util.function.BooleanSupplier;
import java.util.function.Predicate;

/**
 * Carries out purges and retention, for one thread. Any number of workers may run, and the archive's removal lock lets one
 * work at a time.
 *
 * <p>A record leaves the version index before it leaves its file, so nothing dangles. Every step can be repeated, and the
 * stored progress says which are left, so another worker completes what a killed one began.
 */
public final class RemovalWorker {
    /** The roles may take a second to notice a mark, and then have a batch to finish. */
    private static final Duration MARK_SETTLE_TIME = Duration.ofSeconds(2);

    /** Longer than the scheduler waits for the outcome of a visit. */
    private static final Duration VERSION_SETTLE_TIME = Duration.ofMinutes(15);

    private static final Duration WRITER_POLL = Duration.ofMillis(100);
    private static final long QUEUE_POLL_MS = 1_000;

    private final MessageBus bus;
    private final RowStore store;
    private final ArchiveStore archive;
    private final PurgeQueue queue;
    private final RemovalControl control;
    private final InstantSource clock;
    private final boolean rolesMayRun;
    private long queueCheckedMs;

    /** {@code rolesMayRun} is false only if no visit can be under way, which spares the waits for them. */
    public RemovalWorker(
            MessageBus bus,
            RowStore store,
            ControlStore controlStore,
            ArchiveStore archive,
            boolean rolesMayRun,
            RemovalControl control,
            InstantSource clock) {
        this.bus = bus;
        this.store = store;
        this.archive = archive;
        this.queue = new PurgeQueue(controlStore, store);
        this.rolesMayRun = rolesMayRun;
        this.control = control;
        this.clock = clock;
    }

    /** See {@link #run}. */
    public void runPurges() {
        run(RetentionRules.KEEP_EVERYTHING, progress -> false);
    }

    /**
     * Does all waiting purges, and one retention pass if that is due. It returns early if another worker is at work or this one
     * is to stop.
     *
     * @throws UnavailableException if it cannot go on now
     */
    public void run(RetentionRules rules, Predicate<RemovalProgress> retentionDue) {
        BooleanSupplier wantsRetention = () -> rules.anyLimit().getAsBoolean() && retentionDue.test(queue.progress());
        if (!queue.hasUnfinished() && !queue.progress().getCompactionNeeded() && !wantsRetention.getAsBoolean()) {
            return;
        }
        try (RecordRemover remover = archive.tryOpenRemover(clock).orElse(null)) {
            boolean done = false;
            while (remover != null && !done && !control.isStopping()) {
                done = work(remover, rules, wantsRetention);
            }
        } catch (RuntimeException e) {
            // A command that waits in another process has no other way to learn of it.
            String problem = e instanceof UnavailableException ? String.valueOf(e.getMessage()) : e.toString();
            queue.update(next -> next.setProblem(problem).setProblemMs(clock.millis()));
            throw e;
        }
    }

    /** Returns false if it was interrupted. */
    private boolean work(RecordRemover remover, RetentionRules rules, BooleanSupplier wantsRetention) {
        try {
            while (hasWaitingPurge()) {
                new PurgeEraser(bus, store, queue, clock).runRound(this::letMarksSettle, this::stopIfAsked);
            }
            compactIfNeeded(remover);
            if (wantsRetention.getAsBoolean()) {
                long start = clock.millis();
                new RetentionPass(
                                store,
                                queue,
                                rules,
                                rolesMayRun ? start - VERSION_SETTLE_TIME.toMillis() : start,
                                start)
                        .run(this::giveWay);
                compactIfNeeded(remover);
                long end = clock.millis();
                queue.update(next -> next.setRetentionEndedMs(end).setRetentionTookMs(end - start));
            }
            return true;
        } catch (RemovalInterruptedException e) {
            return false;
        }
    }

    private void compactIfNeeded(RecordRemover remover) {
        RemovalProgress progress = queue.progress();
        if (bus.inProcess()
                && progress.getFinishedPurges() < progress.getErasedPurges()
                && progress.getCompactedFile().isEmpty()) {
            ChangeLogEraser.run(bus, new PurgeMarks(store), this::giveWay);
        }
        if (progress.getCompactionNeeded()) {
            new ArchiveCompaction(remover, store, queue).run(() -> control.pause(WRITER_POLL), this::giveWay);
        }
    }

    private boolean hasWaitingPurge() {
        return queue.get(queue.progress().getErasedPurges() + 1).isPresent();
    }

    private void letMarksSettle() {
        if (rolesMayRun) {
            control.pause(MARK_SETTLE_TIME);
            stopIfAsked();
        }
    }

    private void stopIfAsked() {
        if (control.isStopping()) {
            throw new RemovalInterruptedException();
        }
    }

    /** A new purge must not wait hours to be hidden. */
    private void giveWay() {
        stopIfAsked();
        if (Math.abs(clock.millis() - queueCheckedMs) >= QUEUE_POLL_MS) {
            queueCheckedMs = clock.millis();
            if (hasWaitingPurge()) {
                throw new RemovalInterruptedException();
            }
        }
    }
}
