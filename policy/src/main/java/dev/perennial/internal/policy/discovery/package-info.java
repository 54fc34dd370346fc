/**
 * Learns which known pages (hubs) lead to new ones, and models how fetches are best split between new URLs and
 * revisits.
 *
 * <p>Start with {@link dev.perennial.internal.policy.discovery.YieldEstimator} and
 * {@link dev.perennial.internal.policy.discovery.WebFountainModel}.
 */
package dev.perennial.internal.policy.discovery;
