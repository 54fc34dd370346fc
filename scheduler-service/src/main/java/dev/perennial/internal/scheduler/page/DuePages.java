package dev.perennial.internal.scheduler.page;

import dev.perennial.internal.core.collection.CrawlCollection;
import dev.perennial.internal.policy.CollectionPrices;
import dev.perennial.internal.proto.PartitionState;
import dev.perennial.internal.scheduler.queue.ChunkQueue;
import dev.perennial.internal.scheduler.queue.TimeBuckets;
import dev.perennial.internal.scheduler.site.ReadyTimes;
import java.util.List;
import java.util.function.Supplier;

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
    public void advance(CollectionPrices prices, int queriesEra, int records, long now) {
        revisitSchedule.setQueriesEra(queriesEra);
        if (revisits || sweeper.isFollowingEdit()) {
            revisitSchedule.advance(prices, now, records);
            sweeper.advance(prices.priceOf(CrawlCollection.DEFAULT_ID), queriesEra, now);
        }
        revisitSchedule.review(prices, now, records);
    }

    /** Whether there are records to review at once. */
    public boolean isBusy() {
        return buckets.hasRecordsToReview() || (revisits && sweeper.isRunning()) || sweeper.isFollowingEdit();
    }

    /** Whether an edit of a collection has yet to reach every page. */
    public boolean isFollowingEdit() {
        return sweeper.isFollowingEdit();
    }

    /** If the sweep for an edit is about to begin, adds to it pages that wait elsewhere. */
    public void reviewAfterEdit(Supplier<List<ChunkQueue>> queues) {
        if (sweeper.isOwedToEdit()) {
            queues.get().forEach(buckets::addToReview);
        }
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
