package dev.perennial.internal.scheduler.partition;

import dev.perennial.internal.policy.FetchPrice;
import dev.perennial.internal.policy.discovery.DiscoverySplit;

/**
 * What a partition is told from outside at each step.
 *
 * @param share of the budget, in fetches a second; infinite where there is no budget
 * @param queriesEra see {@code QueriesVersion.era}
 */
public record StepInputs(FetchPrice price, double share, PartitionLimits limits, DiscoverySplit split, int queriesEra) {
    public StepInputs(FetchPrice price, double share, PartitionLimits limits) {
        this(price, share, limits, DiscoverySplit.EVEN, 0);
    }
}
