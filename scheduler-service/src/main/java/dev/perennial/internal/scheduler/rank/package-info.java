/**
 * Orders URLs by importance (--order) and keeps the best within the page limit (--max-pages): backlink and PageRank
 * scores, their exchange between partitions, and the priority queues.
 *
 * <p>Start with {@link dev.perennial.internal.scheduler.rank.UrlRankWriter}, then
 * {@link dev.perennial.internal.scheduler.rank.ScorePropagator},
 * {@link dev.perennial.internal.scheduler.rank.RankedFrontier} and
 * {@link dev.perennial.internal.scheduler.rank.PageLimitEnforcer}.
 */
package dev.perennial.internal.scheduler.rank;
