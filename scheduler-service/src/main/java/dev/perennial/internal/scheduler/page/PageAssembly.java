package dev.perennial.internal.scheduler.page;

import dev.perennial.internal.archive.index.VersionIndex;
import dev.perennial.internal.core.scope.SeedScope;
import dev.perennial.internal.policy.RevisitConfig;
import dev.perennial.internal.policy.RevisitPolicy;
import dev.perennial.internal.policy.order.UrlPriority;
import dev.perennial.internal.proto.QueueState;
import dev.perennial.internal.scheduler.config.SchedulerCollectionConfig;
import dev.perennial.internal.scheduler.config.SchedulerConfig;
import dev.perennial.internal.scheduler.queue.BucketResolution;
import dev.perennial.internal.scheduler.queue.PartitionStorage;
import dev.perennial.internal.scheduler.queue.TimeBuckets;
import dev.perennial.internal.scheduler.site.HoldRule;
import dev.perennial.internal.scheduler.site.PartitionTotals;
import dev.perennial.internal.scheduler.site.SiteAssembly;

/** Builds the components that take a page from its admission through its visits and the waits between them. */
public record PageAssembly(
        KnownUrls knownUrls,
        SupersededRecords superseded,
        InFlightPages inFlightPages,
        RevisitSchedule revisitSchedule,
        DuePages due,
        PageEditor editor,
        LinkAdmission admission,
        OutcomeHandler outcomeHandler) {
    public static PageAssembly recover(
            PartitionStorage storage,
            SchedulerConfig config,
            SchedulerCollectionConfig collection,
            SiteAssembly sites,
            KnownUrls knownUrls,
            RankingHooks rankHooks,
            HoldRule holdRule,
            RevisitPolicy policy,
            BucketResolution resolution,
            long now) {
        PartitionTotals partitionTotals = sites.partitionTotals();
        RevisitConfig revisits = collection.revisits();
        SupersededRecords superseded = new SupersededRecords(knownUrls, partitionTotals);
        InFlightPages inFlightPages = new InFlightPages(storage.recovered(), now);
        TimeBuckets buckets = new TimeBuckets(
                storage.pool(),
                QueueState.Kind.KIND_PAGE_BUCKET,
                config.once() ? resolution.whileUnread() : resolution);
        RevisitSchedule revisitSchedule = new RevisitSchedule(
                buckets,
                sites.sites(),
                partitionTotals,
                superseded,
                policy,
                revisits.intervals().min(),
                rankHooks);
        PageSweeper sweeper = new PageSweeper(
                buckets,
                partitionTotals,
                storage.recovered().partition().getSweep(),
                revisits,
                new UrlPriority(collection.order()),
                config.servesCapture());
        PageEditor editor = new PageEditor(
                knownUrls,
                new VersionIndex(storage.store()),
                superseded,
                inFlightPages,
                revisitSchedule,
                partitionTotals,
                policy,
                rankHooks,
                holdRule);
        YieldTracker yieldTracker = new YieldTracker(partitionTotals, knownUrls, policy, revisits.yieldLearning());
        LinkAdmission admission = new LinkAdmission(
                sites.sites(),
                new ScopeKeys(new SeedScope(collection.scope().mode()), storage.effects()),
                knownUrls,
                editor,
                partitionTotals,
                sites.robotsCache(),
                sites.politeness(),
                policy,
                yieldTracker,
                collection.scope().maxPagesPerSite(),
                rankHooks);
        OutcomeHandler outcomeHandler = new OutcomeHandler(
                sites.sites(),
                inFlightPages,
                revisitSchedule,
                knownUrls,
                partitionTotals,
                yieldTracker,
                policy,
                storage.effects(),
                rankHooks);
        return new PageAssembly(
                knownUrls,
                superseded,
                inFlightPages,
                revisitSchedule,
                new DuePages(buckets, revisitSchedule, sweeper, !config.once()),
                editor,
                admission,
                outcomeHandler);
    }
}
