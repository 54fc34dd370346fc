/**
 * Estimates a page's change rate from its visits, and from its site, sitemaps, similar URLs, period and time of day.
 *
 * <p>Start with {@link dev.perennial.internal.policy.estimate.RateEstimator} and the default,
 * {@link dev.perennial.internal.policy.estimate.CombinedEstimator}.
 */
package dev.perennial.internal.policy.estimate;
