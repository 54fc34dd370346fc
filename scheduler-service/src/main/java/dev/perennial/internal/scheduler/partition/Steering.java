package dev.perennial.internal.scheduler.partition;

import dev.perennial.internal.policy.Price;
import dev.perennial.internal.policy.discovery.Split;

/**
 * What a partition is told from outside at each step.
 *
 * @param share of the budget, in fetches a second; infinite where there is no budget
 * @param queriesEra see {@code QueriesVersion.era}
 */
public record Steering(Price price, double share, Limits limits, Split split, int queriesEra) {
    public Steering(Price price, double share, Limits limits) {
        this(price, share, limits, Split.EVEN, 0);
    }
}
