/**
 * Starts Kafka, Cassandra and the services as child processes on loopback, for benchmarks that need a cluster.
 *
 * Start with {@link dev.perennial.internal.bench.cluster.ProcessCluster}.
 */
package dev.perennial.internal.bench.cluster;
