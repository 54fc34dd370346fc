package dev.perennial.internal.scheduler.partition;

/**
 * Where a partition runs.
 *
 * @param singleProcess whether every role reads this process's clock
 * @param oldFetchersDead whether every fetcher that held one of its leases is known to be dead
 */
public record PartitionPlacement(int partition, int partitions, boolean singleProcess, boolean oldFetchersDead) {}
