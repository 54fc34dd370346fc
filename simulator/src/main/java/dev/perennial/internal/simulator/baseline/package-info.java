/**
 * What Perennial's policies are compared with: other crawlers' revisit rules, round-robin crawls, the optimum for known
 * rates, and published ways to choose hub pages.
 *
 * Start with {@link dev.perennial.internal.simulator.baseline.IntervalRule}.
 */
package dev.perennial.internal.simulator.baseline;
