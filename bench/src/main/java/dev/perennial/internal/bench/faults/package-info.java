/**
 * Kills and freezes the processes of a real cluster during a crawl, and then checks the five guarantees.
 *
 * Start with {@link dev.perennial.internal.bench.faults.FaultBenchmark} and
 * {@link dev.perennial.internal.bench.faults.FaultRun}.
 */
package dev.perennial.internal.bench.faults;
