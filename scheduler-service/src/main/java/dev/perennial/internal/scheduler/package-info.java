/**
 * The scheduler role: owns partitions of the crawl and decides which page is fetched when. This package has the
 * threads, the ownership of partitions and the routing of seeds.
 *
 * <p>Start with {@link dev.perennial.internal.scheduler.SchedulerRole}, then
 * {@link dev.perennial.internal.scheduler.partition.PartitionScheduler}, which does the work of one partition.
 */
package dev.perennial.internal.scheduler;
