package dev.perennial.internal.scheduler.site;

import dev.perennial.internal.policy.CollectionPolicy;
import dev.perennial.internal.scheduler.checkpoint.CheckpointLog;
import dev.perennial.internal.scheduler.collection.CollectionTotals;
import dev.perennial.internal.scheduler.config.SchedulerConfig;
import dev.perennial.internal.scheduler.queue.BucketResolution;
import dev.perennial.internal.scheduler.queue.PartitionStorage;
import java.util.EnumSet;

/** Builds the components that hold a partition's sites and decide when each may be fetched. */
public record SiteAssembly(
        SiteCache sites,
        PolitenessTimer politeness,
        RobotsCache robotsCache,
        PartitionTotals partitionTotals,
        WorkKindRotation rotation,
        SiteScheduler siteScheduler,
        ParkedSiteQueue parkedSites) {
    public static SiteAssembly recover(
            PartitionStorage storage,
            SchedulerConfig config,
            PolitenessTimer politeness,
            HoldRule holdRule,
            CollectionPolicy policy,
            CollectionTotals collectionTotals,
            BucketResolution resolution) {
        CheckpointLog checkpointLog = storage.checkpointLog();
        RobotsCache robotsCache = new RobotsCache(storage.effects(), config.robotsTtl());
        SiteCache sites = new SiteCache(storage.pool(), storage.effects(), storage.recovered(), site -> {
            politeness.allowForSkew(site, checkpointLog.epoch());
            holdRule.clearStaleHold(site);
        });
        PartitionTotals partitionTotals =
                new PartitionTotals(storage.recovered().partition(), policy, politeness, collectionTotals);
        WorkKindRotation rotation = new WorkKindRotation(partitionTotals);
        SiteScheduler siteScheduler = new SiteScheduler(
                politeness,
                robotsCache,
                rotation,
                new AddressLeaseLimit(config.addressLimits()),
                config.once() ? EnumSet.of(WorkKind.DISCOVERY) : EnumSet.allOf(WorkKind.class),
                holdRule.captureOnly());
        return new SiteAssembly(
                sites,
                politeness,
                robotsCache,
                partitionTotals,
                rotation,
                siteScheduler,
                new ParkedSiteQueue(storage.pool(), sites, siteScheduler, resolution));
    }

    public SiteEviction eviction() {
        return new SiteEviction(sites, politeness, robotsCache, siteScheduler, parkedSites);
    }

    public SiteStatusFactory statusFactory() {
        return new SiteStatusFactory(politeness, robotsCache);
    }
}
