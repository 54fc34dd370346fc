package dev.perennial.internal.scheduler.lease;

import dev.perennial.internal.scheduler.collection.CollectionTotals;
import dev.perennial.internal.scheduler.collection.PartitionCollections;
import dev.perennial.internal.scheduler.config.SchedulerConfig;
import dev.perennial.internal.scheduler.page.InFlightPages;
import dev.perennial.internal.scheduler.page.PageAssembly;
import dev.perennial.internal.scheduler.queue.PartitionStorage;
import dev.perennial.internal.scheduler.site.PolitenessTimer;
import dev.perennial.internal.scheduler.site.RobotsCache;
import dev.perennial.internal.scheduler.site.SiteAssembly;

/** Builds the components that grant leases within the budget and end them. */
public record LeaseAssembly(
        TokenBucket budget,
        CollectionBudgets collectionBudgets,
        LeaseGranter leaseGranter,
        RobotsResultHandler robots,
        LeaseReleaser leaseReleaser,
        LeaseTimeouts timeouts) {
    public static LeaseAssembly recover(
            PartitionStorage storage,
            SchedulerConfig config,
            PartitionCollections collections,
            CollectionTotals collectionTotals,
            SiteAssembly sites,
            PageAssembly pages,
            boolean onCluster) {
        PolitenessTimer politeness = sites.politeness();
        RobotsCache robotsCache = sites.robotsCache();
        InFlightPages inFlightPages = pages.inFlightPages();
        TokenBucket budget = new TokenBucket();
        CollectionBudgets collectionBudgets =
                new CollectionBudgets(collections, collectionTotals, storage.pool(), sites.sites());
        LeaseGranter leaseGranter = new LeaseGranter(
                politeness,
                robotsCache,
                new PagePicker(
                        politeness,
                        robotsCache,
                        sites.rotation(),
                        pages.superseded(),
                        pages.memberships(),
                        collectionBudgets,
                        pages.screen(),
                        !config.once()),
                new HeldSitePagePicker(politeness, robotsCache, inFlightPages, pages.editor(), storage.effects()),
                config.servesCapture(),
                inFlightPages,
                collections,
                config.fetchTimeout(),
                onCluster,
                storage.recovered().partition().getNextLeaseId());
        RobotsResultHandler robots = new RobotsResultHandler(
                sites.sites(), robotsCache, sites.partitionTotals(), storage.effects(), collections);
        LeaseReleaser leaseReleaser = new LeaseReleaser(
                sites.sites(), politeness, inFlightPages, pages.revisitSchedule(), pages.knownUrls(), robots, budget);
        return new LeaseAssembly(
                budget,
                collectionBudgets,
                leaseGranter,
                robots,
                leaseReleaser,
                new LeaseTimeouts(
                        sites.sites(), sites.siteScheduler(), sites.partitionTotals(), inFlightPages, leaseReleaser));
    }
}
