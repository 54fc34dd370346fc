/**
 * The hosts of a partition: their queues, politeness and robots.txt, which of them is leased next, and parking those
 * that do not fit in memory.
 *
 * <p>Start with {@link dev.perennial.internal.scheduler.site.LoadedSite} and
 * {@link dev.perennial.internal.scheduler.site.SiteScheduler}.
 */
package dev.perennial.internal.scheduler.site;
