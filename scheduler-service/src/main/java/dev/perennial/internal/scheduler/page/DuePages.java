package dev.perennial.internal.scheduler.page;

import dev.perennial.internal.policy.FetchPrice;
import dev.perennial.internal.proto.PartitionState;
import dev.perennial.internal.scheduler.queue.TimeBuckets;
import dev.perennial.internal.scheduler.site.ReadyTimes;

/** Reads the stored pages that have fallen due, or that must be planned anew. */
public final class DuePages {
    private final TimeBuckets buckets;
    private final RevisitSchedule revisitSchedule;
    private final PageSweeper sweeper;
    private final boolean revisits;

    DuePages(TimeBuckets buckets, RevisitSchedule revisitSchedule, PageSweeper sweeper, boolean revisits) {
        this.buckets = buckets;
        this.revisitSchedule = revisitSchedule;
        this.sweeper = sweeper;
        this.revisits = revisits;
    }

    /** Reads at most so many records that are due, and as many for review. */
    public void advance(FetchPrice price, int queriesEra, int records, long now) {
        revisitSchedule.setQueriesEra(queriesEra);
        if (revisits) {
            revisitSchedule.advance(price, now, records);
            sweeper.advance(price, queriesEra, now);
        }
        revisitSchedule.review(price, now, records);
    }

    /** Whether there are records to review at once. */
    public boolean isBusy() {
        return buckets.hasRecordsToReview() || (revisits && sweeper.isRunning());
    }

    public long nextWorkAt() {
        return revisits ? buckets.nextBucketAt() : ReadyTimes.NEVER;
    }

    public boolean hasChanges() {
        return sweeper.hasChanges();
    }

    public void saveTo(PartitionState.Builder state) {
        sweeper.saveTo(state);
    }
}
