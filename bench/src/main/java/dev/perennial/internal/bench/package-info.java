/**
 * Benchmarks and experiments, which {@code bench/run} starts. Those here measure crawl ordering, scheduling and search
 * quality in virtual time; the others are in the subpackages.
 *
 * Start with {@link dev.perennial.internal.bench.OrderingExperiments}.
 */
package dev.perennial.internal.bench;
