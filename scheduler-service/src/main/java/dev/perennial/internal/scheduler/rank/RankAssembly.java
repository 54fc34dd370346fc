package dev.perennial.internal.scheduler.rank;

import dev.perennial.internal.scheduler.page.PageAssembly;
import dev.perennial.internal.scheduler.queue.PartitionStorage;
import dev.perennial.internal.scheduler.site.PartitionTotals;
import dev.perennial.internal.scheduler.site.SiteAssembly;
import dev.perennial.internal.store.views.StatusRows;
import java.util.Optional;

/** Builds the components that score URLs, choose the members of the collection and release waiting URLs in order. */
public record RankAssembly(ScorePropagator scorePropagator, PageLimitEnforcer pageLimit, RankedFrontier frontier) {
    public static RankAssembly recover(
            PartitionStorage storage,
            SiteAssembly sites,
            PageAssembly pages,
            UrlRankAssembly levels,
            Optional<Integer> maxPages,
            int partition,
            int partitions) {
        PartitionTotals partitionTotals = sites.partitionTotals();
        UrlRankWriter rankWriter = levels.rankWriter();
        UrlRowReader rowReader = new UrlRowReader(sites.sites(), pages.known());
        ScoreExchange exchange = new ScoreExchange(
                levels.scoreTasks(),
                storage.effects(),
                partitionTotals,
                partition,
                partitions,
                storage.recovered().partition());
        OutlinkTable outlinkTable = new OutlinkTable(storage.effects(), rankWriter);
        PartitionQuota partitionQuota =
                new PartitionQuota(new StatusRows(storage.store()), maxPages, partition, partitions);
        return new RankAssembly(
                new ScorePropagator(
                        levels.scoreTasks(),
                        rowReader,
                        rankWriter,
                        outlinkTable,
                        exchange,
                        pages.edits(),
                        levels.urlPriority()),
                new PageLimitEnforcer(
                        levels.priorityQueues(),
                        rowReader,
                        rankWriter,
                        pages.edits(),
                        pages.inFlightPages(),
                        partitionTotals,
                        partitionQuota,
                        levels.urlPriority()),
                new RankedFrontier(pages.known(), pages.voids(), rankWriter, partitionTotals, pages.revisitSchedule()));
    }

    /** Whether more pages may yet join the collection. */
    public boolean isGrowing() {
        return scorePropagator.hasUnreadLinks() || pageLimit.isGrowing();
    }
}
