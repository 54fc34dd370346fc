package dev.perennial.internal.scheduler.partition;

import dev.perennial.internal.policy.CollectionPrices;
import dev.perennial.internal.policy.FetchPrice;
import dev.perennial.internal.policy.discovery.DiscoverySplit;
import java.util.function.IntToDoubleFunction;

/**
 * What a partition is told from outside at each step.
 *
 * @param share of the budget of a crawl with one collection, in fetches a second; infinite where there is none
 * @param collectionShares the same by collection, for a crawl with several
 * @param queriesEra see {@code QueriesVersion.era}
 */
public record StepInputs(
        CollectionPrices prices,
        double share,
        IntToDoubleFunction collectionShares,
        PartitionLimits limits,
        DiscoverySplit split,
        int queriesEra) {
    public StepInputs(FetchPrice price, double share, PartitionLimits limits) {
        this(price, share, limits, DiscoverySplit.EVEN, 0);
    }

    /** For a crawl with one collection. */
    public StepInputs(FetchPrice price, double share, PartitionLimits limits, DiscoverySplit split, int queriesEra) {
        this(price, share, collection -> Double.POSITIVE_INFINITY, limits, split, queriesEra);
    }
}
