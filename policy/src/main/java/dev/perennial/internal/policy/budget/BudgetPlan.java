package dev.perennial.internal.policy.budget;

import dev.perennial.internal.policy.FetchPrice;
import dev.perennial.internal.policy.discovery.DiscoverySplit;
import java.time.Duration;
import java.util.Map;
import java.util.OptionalDouble;

/**
 * How the budget is spent. Rates are fetches a second.
 *
 * @param budget empty if there is none
 * @param revisitRate what is planned for revisits
 * @param shares each partition's part of the budget; empty if there is none
 * @param discovery how it is split between new URLs and revisits
 * @param leastFeasibleBudget present if the budget cannot visit every page within its longest or fixed interval
 * @param estimatedPages the live pages that the outlooks are the mean of; with none they mean nothing
 * @param atHalf with half the budget, or half the revisits if there is none
 */
public record BudgetPlan(
        FetchPrice price,
        OptionalDouble budget,
        double revisitRate,
        Map<Integer, Double> shares,
        Discovery discovery,
        OptionalDouble leastFeasibleBudget,
        long estimatedPages,
        Outlook now,
        Outlook atHalf,
        Outlook atTwice) {

    /**
     * How fresh the crawl's pages are expected to be.
     *
     * @param freshness the expected share of pages whose copy is current
     * @param age the expected time since a copy went out of date, counting 0 for a current one
     */
    public record Outlook(double freshness, Duration age) {}

    /**
     * The part of the fetches that new URLs get while revisits wait too.
     *
     * @param fixed whether the operator has set it
     * @param byPartition their part of each partition's share, where that is known
     */
    public record Discovery(double share, boolean fixed, Map<Integer, Double> byPartition) {}

    public DiscoverySplit splitOf(int partition) {
        return new DiscoverySplit(
                discovery.share(), discovery.byPartition().getOrDefault(partition, discovery.share()));
    }

    /** Infinite without a budget. A partition that has not reported yet gets a small part until it has. */
    public double shareOf(int partition) {
        return budget.isEmpty()
                ? Double.POSITIVE_INFINITY
                : shares.getOrDefault(partition, budget.getAsDouble() * PartitionShares.EVEN_SHARE);
    }
}
