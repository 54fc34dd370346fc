/**
 * Runs revisit policies at one budget for {@code perennial simulate}, and writes the results as a table or a chart.
 *
 * Start with {@link dev.perennial.internal.simulator.compare.PolicyComparison}.
 */
package dev.perennial.internal.simulator.compare;
