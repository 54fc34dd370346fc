package dev.perennial.internal.scheduler.partition;

import dev.perennial.internal.policy.Price;

/**
 * What a partition is told from outside at each step.
 *
 * @param share of the budget, in fetches a second; infinite where there is no budget
 */
public record Steering(Price price, double share, Limits limits) {}
