package dev.perennial.internal.scheduler.partition;

import dev.perennial.internal.scheduler.config.SchedulerConfig;

/**
 * What one partition may hold at a time. These bound a scheduler's memory, whatever the size of the crawl.
 *
 * @param sites in memory
 * @param pagesInFlight given to fetchers and without an outcome yet
 * @param bufferBytes for the write buffers of all queues, and as much again for the chunks being read
 */
public record PartitionLimits(int sites, int leases, int pagesInFlight, long bufferBytes) {
    private static final int PAGES_IN_FLIGHT_PER_LEASE = 8;
    private static final int MIN_PAGES_IN_FLIGHT = 1_024;
    private static final long BUFFER_BYTES = 32 << 20;

    /** A process's limits, divided among its partitions. */
    public static PartitionLimits of(SchedulerConfig config, int partitions) {
        return of(config, partitions, 1);
    }

    /**
     * The same for a process that has so many fetchers to keep busy. Unless --connections is given, its default counts
     * for each of them, as far as there is room for the sites.
     */
    public static PartitionLimits of(SchedulerConfig config, int partitions, double fetchers) {
        int connections = config.connections();
        if (!config.connectionsGiven()) {
            int maxSites = config.sitesInMemory();
            connections = Math.max(connections, (int) Math.min(maxSites, connections * fetchers));
        }
        return new PartitionLimits(
                Math.max(1, config.sitesInMemory() / partitions),
                Math.max(1, connections / partitions),
                Math.max(1, Math.max(MIN_PAGES_IN_FLIGHT, connections * PAGES_IN_FLIGHT_PER_LEASE) / partitions),
                BUFFER_BYTES / partitions);
    }

    /** Records read from the buckets in one step. Each may bring a site into memory. */
    int recordsPerStep() {
        return Math.max(256, Math.min(8_192, sites));
    }

    /** Parked sites brought in at once. */
    int unparksPerStep() {
        return Math.max(1, Math.min(512, sites / 8));
    }
}
