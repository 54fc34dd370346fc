package dev.perennial.internal.scheduler.page;

import dev.perennial.internal.core.collection.PerCollection;
import dev.perennial.internal.policy.FetchPrice;
import dev.perennial.internal.policy.RevisitConfig;
import dev.perennial.internal.policy.order.UrlPriority;
import dev.perennial.internal.proto.PartitionState;
import dev.perennial.internal.proto.Sweep;
import dev.perennial.internal.scheduler.collection.PartitionCollections;
import dev.perennial.internal.scheduler.queue.TimeBuckets;
import dev.perennial.internal.scheduler.site.PartitionTotals;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Decides when every stored page is read and planned anew: when the price or the settings have changed, and now and
 * then to drop superseded records. Pauses between sweeps grow with the number of pages, so sweeping takes a bounded
 * share of the time.
 */
public final class PageSweeper {
    private static final long MIN_PRICE_PAUSE_MS = 2_000;
    private static final long MIN_CLEANING_PAUSE_MS = 10_000;
    private static final double PRICE_PAUSE_MS_PER_PAGE = 0.2;
    private static final double CLEANING_PAUSE_MS_PER_PAGE = 5;
    private static final double MANY_SUPERSEDED = 0.05;

    private final TimeBuckets buckets;
    private final PartitionTotals partitionTotals;
    private final Sweep.Builder sweep;
    private final PartitionCollections collections;
    private final PerCollection<String> planSettings;
    private final boolean forCapture;
    private long countedRevision = -1;
    private long edits;
    private boolean changed;

    public PageSweeper(
            TimeBuckets buckets,
            PartitionTotals partitionTotals,
            Sweep sweep,
            PartitionCollections collections,
            UrlPriority urlPriority,
            boolean forCapture) {
        this.buckets = buckets;
        this.partitionTotals = partitionTotals;
        this.sweep = sweep.toBuilder();
        if (forCapture) {
            // A capture plans its pages by its own settings, so the next crawl must plan them anew.
            this.sweep.clearSettings();
        }
        this.collections = collections;
        this.forCapture = forCapture;
        planSettings = new PerCollection<>(settings -> {
            RevisitConfig revisits = RevisitConfig.from(settings);
            return Stream.<Object>of(
                            revisits.intervals().min(),
                            revisits.intervals().max(),
                            revisits.aim(),
                            revisits.estimator(),
                            revisits.yieldLearning())
                    .map(Object::toString)
                    .collect(Collectors.joining(" ", "", " " + urlPriority.code()));
        });
    }

    /** Whether a collection was edited since the last sweep began. */
    boolean isOwedToEdit() {
        if (countedRevision != collections.get().revision()) {
            countedRevision = collections.get().revision();
            edits = collections.get().edits();
        }
        return !forCapture && edits != sweep.getEdits();
    }

    /** Whether an edit has yet to reach every page. Such a sweep runs even in a crawl that makes no revisits. */
    boolean isFollowingEdit() {
        return isOwedToEdit() || (!forCapture && isRunning() && sweep.getForEdit());
    }

    /** Sets the next bucket aside for review, if a sweep is running or should begin. */
    public void advance(FetchPrice price, int queriesEra, long now) {
        String ofDefault = planSettings.of(collections.get().byDefault());
        String settings = queriesEra == 0 ? ofDefault : ofDefault + " " + queriesEra;
        if (isOwedToEdit() || !settings.equals(sweep.getSettings()) || (!isRunning() && isWanted(price, now))) {
            sweep.setForEdit(isFollowingEdit())
                    .setEdits(edits)
                    .setPrice(price.value())
                    .setSettings(settings)
                    .setCursorMs(now);
            changed = true;
        }
        // Overdue buckets go first, since their records may be stored again where the sweep would already have been.
        if (isRunning() && !buckets.hasRecordsToReview() && buckets.nextBucketAt() > now) {
            buckets.reviewFirstAfter(sweep.getCursorMs())
                    .ifPresentOrElse(
                            sweep::setCursorMs, () -> sweep.setCursorMs(0).setEndedMs(now));
            changed = true;
        }
    }

    public boolean isRunning() {
        return sweep.getCursorMs() != 0;
    }

    public boolean hasChanges() {
        return changed;
    }

    public void saveTo(PartitionState.Builder state) {
        state.setSweep(sweep);
        changed = false;
    }

    private boolean isWanted(FetchPrice price, long now) {
        long records = partitionTotals.totals().getPages() + partitionTotals.supersededRecords();
        long sinceLastSweep = now - sweep.getEndedMs();
        if (price.isFarFrom(new FetchPrice(sweep.getPrice()))
                && sinceLastSweep >= Math.max(MIN_PRICE_PAUSE_MS, records * PRICE_PAUSE_MS_PER_PAGE)) {
            return true;
        }
        double pausePerPage = partitionTotals.supersededRecords() > MANY_SUPERSEDED * records
                ? PRICE_PAUSE_MS_PER_PAGE
                : CLEANING_PAUSE_MS_PER_PAGE;
        return partitionTotals.supersededRecords() > 0
                && sinceLastSweep >= Math.max(MIN_CLEANING_PAUSE_MS, records * pausePerPage);
    }
}
