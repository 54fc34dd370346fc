/**
 * One partition as a state machine. Each step reads the inbox, loads what is due, grants leases, commits a checkpoint
 * and reports the status.
 *
 * <p>Start with {@link dev.perennial.internal.scheduler.partition.PartitionScheduler}.
 */
package dev.perennial.internal.scheduler.partition;
