/**
 * Compares ways of storing pages until they are due (after Tamura and Kitsuregawa, 2011), and measures a scheduler
 * under a large backlog.
 *
 * Start with {@link dev.perennial.internal.bench.sat.SatBenchmark}.
 */
package dev.perennial.internal.bench.sat;
