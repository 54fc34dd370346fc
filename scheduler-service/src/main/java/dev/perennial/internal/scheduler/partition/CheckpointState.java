package dev.perennial.internal.scheduler.partition;

import dev.perennial.internal.proto.Checkpoint;
import dev.perennial.internal.scheduler.lease.Grants;
import dev.perennial.internal.scheduler.ledger.PendingEffects;
import dev.perennial.internal.scheduler.page.DuePages;
import dev.perennial.internal.scheduler.page.Flights;
import dev.perennial.internal.scheduler.queue.QueuePool;
import dev.perennial.internal.scheduler.rank.Ladders;
import dev.perennial.internal.scheduler.rank.Ranking;
import dev.perennial.internal.scheduler.site.Census;
import dev.perennial.internal.scheduler.site.Sites;

/** The state in memory that a checkpoint records. */
final class CheckpointState {
    private final PendingEffects effects;
    private final QueuePool pool;
    private final Sites sites;
    private final Census census;
    private final Flights flights;
    private final DuePages due;
    private final Ladders ladders;
    private final Ranking ranking;
    private final Grants grants;

    CheckpointState(
            PendingEffects effects,
            QueuePool pool,
            Sites sites,
            Census census,
            Flights flights,
            DuePages due,
            Ladders ladders,
            Ranking ranking,
            Grants grants) {
        this.effects = effects;
        this.pool = pool;
        this.sites = sites;
        this.census = census;
        this.flights = flights;
        this.due = due;
        this.ladders = ladders;
        this.ranking = ranking;
        this.grants = grants;
    }

    boolean hasChanges() {
        return sites.hasChanges() || pool.hasChanges() || flights.hasChanges() || due.hasChanges();
    }

    Checkpoint.Builder drain(boolean snapshot) {
        Checkpoint.Builder checkpoint = Checkpoint.newBuilder().setEffects(effects.drain());
        pool.saveTo(checkpoint, snapshot);
        sites.saveTo(checkpoint, snapshot);
        flights.saveTo(checkpoint, snapshot);
        ladders.publish();
        ranking.saveTo(checkpoint.getPartitionBuilder());
        census.saveTo(checkpoint.getPartitionBuilder());
        due.saveTo(checkpoint.getPartitionBuilder());
        grants.saveTo(checkpoint.getPartitionBuilder());
        return checkpoint;
    }
}
