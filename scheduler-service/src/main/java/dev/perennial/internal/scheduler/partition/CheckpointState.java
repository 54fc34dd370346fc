package dev.perennial.internal.scheduler.partition;

import dev.perennial.internal.proto.Checkpoint;
import dev.perennial.internal.scheduler.checkpoint.PendingEffects;
import dev.perennial.internal.scheduler.lease.LeaseGranter;
import dev.perennial.internal.scheduler.page.DuePages;
import dev.perennial.internal.scheduler.page.InFlightPages;
import dev.perennial.internal.scheduler.queue.QueuePool;
import dev.perennial.internal.scheduler.rank.ScorePropagator;
import dev.perennial.internal.scheduler.rank.UrlPriorityQueues;
import dev.perennial.internal.scheduler.site.PartitionTotals;
import dev.perennial.internal.scheduler.site.SiteCache;

/** The state in memory that a checkpoint records. */
final class CheckpointState {
    private final PendingEffects effects;
    private final QueuePool pool;
    private final SiteCache sites;
    private final PartitionTotals partitionTotals;
    private final InFlightPages inFlightPages;
    private final DuePages due;
    private final UrlPriorityQueues priorityQueues;
    private final ScorePropagator scorePropagator;
    private final LeaseGranter leaseGranter;

    CheckpointState(
            PendingEffects effects,
            QueuePool pool,
            SiteCache sites,
            PartitionTotals partitionTotals,
            InFlightPages inFlightPages,
            DuePages due,
            UrlPriorityQueues priorityQueues,
            ScorePropagator scorePropagator,
            LeaseGranter leaseGranter) {
        this.effects = effects;
        this.pool = pool;
        this.sites = sites;
        this.partitionTotals = partitionTotals;
        this.inFlightPages = inFlightPages;
        this.due = due;
        this.priorityQueues = priorityQueues;
        this.scorePropagator = scorePropagator;
        this.leaseGranter = leaseGranter;
    }

    boolean hasChanges() {
        return sites.hasChanges()
                || pool.hasChanges()
                || inFlightPages.hasChanges()
                || due.hasChanges()
                || partitionTotals.hasUnsavedCollections();
    }

    Checkpoint.Builder drain(boolean snapshot) {
        partitionTotals.saveCollections();
        Checkpoint.Builder checkpoint = Checkpoint.newBuilder().setEffects(effects.drain());
        pool.saveTo(checkpoint, snapshot);
        sites.saveTo(checkpoint, snapshot);
        inFlightPages.saveTo(checkpoint, snapshot);
        priorityQueues.updateTotals();
        scorePropagator.saveTo(checkpoint.getPartitionBuilder());
        partitionTotals.saveTo(checkpoint.getPartitionBuilder());
        due.saveTo(checkpoint.getPartitionBuilder());
        leaseGranter.saveTo(checkpoint.getPartitionBuilder());
        return checkpoint;
    }
}
