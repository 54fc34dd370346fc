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
        KnownUrls known,
        SupersededRecords voids,
        InFlightPages inFlightPages,
        RevisitSchedule revisitSchedule,
        DuePages due,
        PageEditor edits,
        LinkAdmission admission,
        OutcomeHandler outcomeHandler) {
    public static PageAssembly recover(
            PartitionStorage storage,
            SchedulerConfig config,
            SchedulerCollectionConfig collection,
            SiteAssembly sites,
            KnownUrls known,
            PageRankHooks standings,
            HoldRule holdRule,
            RevisitPolicy policy,
            BucketResolution resolution,
            long now) {
        PartitionTotals partitionTotals = sites.partitionTotals();
        RevisitConfig revisits = collection.revisits();
        SupersededRecords voids = new SupersededRecords(known, partitionTotals);
        InFlightPages inFlightPages = new InFlightPages(storage.recovered(), now);
        TimeBuckets buckets = new TimeBuckets(
                storage.pool(),
                QueueState.Kind.KIND_PAGE_BUCKET,
                config.once() ? resolution.whileUnread() : resolution);
        RevisitSchedule revisitSchedule = new RevisitSchedule(
                buckets,
                sites.sites(),
                partitionTotals,
                voids,
                policy,
                revisits.intervals().min(),
                standings);
        PageSweeper sweeper = new PageSweeper(
                buckets,
                partitionTotals,
                storage.recovered().partition().getSweep(),
                revisits,
                new UrlPriority(collection.order()),
                config.servesCapture());
        PageEditor edits = new PageEditor(
                known,
                new VersionIndex(storage.store()),
                voids,
                inFlightPages,
                revisitSchedule,
                partitionTotals,
                policy,
                standings,
                holdRule);
        YieldTracker yieldTracker = new YieldTracker(partitionTotals, known, policy, revisits.yieldLearning());
        LinkAdmission admission = new LinkAdmission(
                sites.sites(),
                new ScopeMarks(new SeedScope(collection.scope().mode()), storage.effects()),
                known,
                edits,
                partitionTotals,
                sites.robotsCache(),
                sites.politeness(),
                policy,
                yieldTracker,
                collection.scope().maxPagesPerSite(),
                standings);
        OutcomeHandler outcomeHandler = new OutcomeHandler(
                sites.sites(),
                inFlightPages,
                revisitSchedule,
                known,
                partitionTotals,
                yieldTracker,
                policy,
                storage.effects(),
                standings);
        return new PageAssembly(
                known,
                voids,
                inFlightPages,
                revisitSchedule,
                new DuePages(buckets, revisitSchedule, sweeper, !config.once()),
                edits,
                admission,
                outcomeHandler);
    }
}
