/**
 * Measures resource use: whether memory, file handles or state grow in a long crawl, and the bytes that each visit adds
 * on disk.
 *
 * Start with {@link dev.perennial.internal.bench.soak.SoakBenchmark} and
 * {@link dev.perennial.internal.bench.soak.StorageCost}.
 */
package dev.perennial.internal.bench.soak;
