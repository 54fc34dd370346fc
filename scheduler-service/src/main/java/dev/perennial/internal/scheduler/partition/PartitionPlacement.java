package dev.perennial.internal.scheduler.partition;

/**
 * Where a partition runs.
 *
 * @param oneClock whether every role reads this process's clock
 * @param soleSurvivor whether every fetcher that held one of its leases is known to be dead
 */
public record PartitionPlacement(int partition, int partitions, boolean oneClock, boolean soleSurvivor) {}
