package dev.perennial.internal.scheduler.rank;

import dev.perennial.internal.policy.order.UrlPriority;
import dev.perennial.internal.scheduler.page.KnownUrls;
import dev.perennial.internal.scheduler.queue.QueuePool;
import dev.perennial.internal.scheduler.site.PartitionTotals;

/**
 * Builds the components that store each URL's level. The page components are built on these, and the
 * {@link RankAssembly} on both.
 */
public record UrlRankAssembly(
        UrlPriority urlPriority,
        UrlPriorityQueues priorityQueues,
        ScoreTaskQueues scoreTasks,
        UrlRankWriter rankWriter) {
    public static UrlRankAssembly recover(
            QueuePool pool, KnownUrls knownUrls, PartitionTotals partitionTotals, UrlPriority urlPriority) {
        UrlPriorityQueues priorityQueues = new UrlPriorityQueues(pool, partitionTotals);
        ScoreTaskQueues scoreTasks = new ScoreTaskQueues(pool);
        return new UrlRankAssembly(
                urlPriority,
                priorityQueues,
                scoreTasks,
                new UrlRankWriter(knownUrls, priorityQueues, scoreTasks, urlPriority));
    }
}
