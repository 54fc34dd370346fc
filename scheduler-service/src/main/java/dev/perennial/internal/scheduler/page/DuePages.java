package dev.perennial.internal.scheduler.page;

import dev.perennial.internal.policy.Price;
import dev.perennial.internal.proto.PartitionState;
import dev.perennial.internal.scheduler.queue.TimeBuckets;
import dev.perennial.internal.scheduler.site.Work;

/** Reads the filed pages that have fallen due, or that must be planned anew. */
public final class DuePages {
    private final TimeBuckets buckets;
    private final Timetable timetable;
    private final Sweeper sweeper;
    private final boolean revisits;

    DuePages(TimeBuckets buckets, Timetable timetable, Sweeper sweeper, boolean revisits) {
        this.buckets = buckets;
        this.timetable = timetable;
        this.sweeper = sweeper;
        this.revisits = revisits;
    }

    /** Reads at most so many records that are due, and as many for review. */
    public void advance(Price price, int queriesEra, int records, long now) {
        timetable.followQueries(queriesEra);
        if (revisits) {
            timetable.advance(price, now, records);
            sweeper.advance(price, queriesEra, now);
        }
        timetable.review(price, now, records);
    }

    /** Whether there are records to review at once. */
    public boolean isBusy() {
        return buckets.hasHastened() || (revisits && sweeper.isRunning());
    }

    public long nextMoment() {
        return revisits ? buckets.nextMoment() : Work.NEVER;
    }

    public boolean hasChanges() {
        return sweeper.hasChanges();
    }

    public void saveTo(PartitionState.Builder state) {
        sweeper.saveTo(state);
    }
}
