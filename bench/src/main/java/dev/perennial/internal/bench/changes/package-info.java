/** Scores change detection on real sequences of page versions. Start with {@link ChangeBenchmark}. */
package dev.perennial.internal.bench.changes;
