/**
 * Spends the fetch budget: solves for the one price at which the planned revisits fit it, and divides it among
 * partitions and between new URLs and revisits.
 *
 * <p>Start with {@link dev.perennial.internal.policy.budget.PriceSolver}.
 */
package dev.perennial.internal.policy.budget;
