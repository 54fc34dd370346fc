package dev.perennial.internal.scheduler.page;

import dev.perennial.internal.policy.FetchPrice;
import dev.perennial.internal.policy.RevisitConfig;
import dev.perennial.internal.policy.order.UrlPriority;
import dev.perennial.internal.proto.PartitionState;
import dev.perennial.internal.proto.Sweep;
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
    private final String planSettings;
    private boolean changed;

    public PageSweeper(
            TimeBuckets buckets,
            PartitionTotals partitionTotals,
            Sweep sweep,
            RevisitConfig revisits,
            UrlPriority urlPriority,
            boolean forCapture) {
        this.buckets = buckets;
        this.partitionTotals = partitionTotals;
        this.sweep = sweep.toBuilder();
        if (forCapture) {
            // A capture plans its pages by its own settings, so the next crawl must plan them anew.
            this.sweep.clearSettings();
        }
        planSettings = Stream.<Object>of(
                        revisits.intervals().min(),
                        revisits.intervals().max(),
                        revisits.aim(),
                        revisits.estimator(),
                        revisits.yieldLearning())
                .map(Object::toString)
                .collect(Collectors.joining(" ", "", " " + urlPriority.code()));
    }

    /** Sets the next bucket aside for review, if a sweep is running or should begin. */
    public void advance(FetchPrice price, int queriesEra, long now) {
        String settings = queriesEra == 0 ? planSettings : planSettings + " " + queriesEra;
        if (!settings.equals(sweep.getSettings()) || (!isRunning() && isWanted(price, now))) {
            sweep.setPrice(price.value()).setSettings(settings).setCursorMs(now);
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
