package dev.perennial.internal.scheduler.rank;

import dev.perennial.internal.scheduler.page.PageAssembly;
import dev.perennial.internal.scheduler.queue.PartitionStorage;
import dev.perennial.internal.scheduler.site.PartitionTotals;
import dev.perennial.internal.scheduler.site.SiteAssembly;
import dev.perennial.internal.store.views.StatusRows;
import java.util.Optional;

/** Builds the components that score URLs, enforce the page limit and release waiting URLs in order. */
public record RankAssembly(ScorePropagator scorePropagator, PageLimitEnforcer pageLimit, RankedFrontier frontier) {
    public static RankAssembly recover(
            PartitionStorage storage,
            SiteAssembly sites,
            PageAssembly pages,
            UrlRankAssembly urlRanks,
            Optional<Integer> maxPages,
            int partition,
            int partitions) {
        PartitionTotals partitionTotals = sites.partitionTotals();
        UrlRankWriter rankWriter = urlRanks.rankWriter();
        UrlRowReader rowReader = new UrlRowReader(sites.sites(), pages.knownUrls());
        ScoreExchange exchange = new ScoreExchange(
                urlRanks.scoreTasks(),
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
                        urlRanks.scoreTasks(),
                        rowReader,
                        rankWriter,
                        outlinkTable,
                        exchange,
                        pages.editor(),
                        urlRanks.urlPriority()),
                new PageLimitEnforcer(
                        urlRanks.priorityQueues(),
                        rowReader,
                        rankWriter,
                        pages.editor(),
                        pages.inFlightPages(),
                        partitionTotals,
                        partitionQuota,
                        urlRanks.urlPriority()),
                new RankedFrontier(
                        pages.knownUrls(), pages.superseded(), rankWriter, partitionTotals, pages.revisitSchedule()));
    }

    /** Whether the number of kept pages may still rise. */
    public boolean isGrowing() {
        return scorePropagator.hasUnreadLinks() || pageLimit.isGrowing();
    }
}
