/**
 * Measures how throughput grows with the number of fetchers.
 *
 * Start with {@link dev.perennial.internal.bench.scale.ScaleOut}.
 */
package dev.perennial.internal.bench.scale;
