package dev.perennial.internal.scheduler.page;

import dev.perennial.internal.archive.index.VersionIndex;
import dev.perennial.internal.policy.CollectionPolicy;
import dev.perennial.internal.policy.order.UrlPriority;
import dev.perennial.internal.proto.QueueState;
import dev.perennial.internal.scheduler.collection.PartitionCollections;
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
        OutcomeHandler outcomeHandler,
        PageMemberships memberships,
        UrlScreen screen) {
    public static PageAssembly recover(
            PartitionStorage storage,
            SchedulerConfig config,
            SchedulerCollectionConfig collection,
            PartitionCollections collections,
            SiteAssembly sites,
            KnownUrls knownUrls,
            RankingHooks rankHooks,
            HoldRule holdRule,
            CollectionPolicy policy,
            BucketResolution resolution,
            long now) {
        PartitionTotals partitionTotals = sites.partitionTotals();

        SupersededRecords superseded = new SupersededRecords(knownUrls, partitionTotals);
        ScopeKeys scope = new ScopeKeys(storage.effects());
        PageMemberships memberships = new PageMemberships(
                collections, scope, knownUrls, superseded, partitionTotals, rankHooks, config.servesCapture());
        InFlightPages inFlightPages = new InFlightPages(storage.recovered(), now);
        TimeBuckets buckets = new TimeBuckets(
                storage.pool(),
                QueueState.Kind.KIND_PAGE_BUCKET,
                config.once() ? resolution.whileUnread() : resolution);
        RevisitSchedule revisitSchedule = new RevisitSchedule(
                buckets, sites.sites(), partitionTotals, superseded, policy, memberships, rankHooks, knownUrls);
        PageSweeper sweeper = new PageSweeper(
                buckets,
                partitionTotals,
                storage.recovered().partition().getSweep(),
                collections,
                new UrlPriority(collection.order()),
                config.servesCapture());
        HeldUrls held = new HeldUrls(knownUrls, partitionTotals, rankHooks);
        DerivedLinks derived = new DerivedLinks(collections, storage.effects());
        UrlScreen screen = new UrlScreen(knownUrls, held, derived, partitionTotals, policy, config.servesCapture());
        PageEditor editor = new PageEditor(
                knownUrls,
                new VersionIndex(storage.store()),
                superseded,
                inFlightPages,
                revisitSchedule,
                partitionTotals,
                policy,
                rankHooks,
                holdRule,
                held);
        YieldTracker yieldTracker = new YieldTracker(
                partitionTotals, knownUrls, policy, collection.revisits().yieldLearning());
        LinkAdmission admission = new LinkAdmission(
                sites.sites(),
                scope,
                knownUrls,
                editor,
                partitionTotals,
                sites.robotsCache(),
                sites.politeness(),
                policy,
                yieldTracker,
                collections,
                rankHooks,
                screen,
                held);
        AliasFinder aliases = new AliasFinder(knownUrls, new VersionIndex(storage.store()), admission, derived);
        OutcomeHandler outcomeHandler = new OutcomeHandler(
                sites.sites(),
                inFlightPages,
                revisitSchedule,
                knownUrls,
                partitionTotals,
                yieldTracker,
                policy,
                storage.effects(),
                rankHooks,
                memberships,
                collections,
                new UrlLearner(knownUrls, held, aliases, derived, memberships, partitionTotals, policy));
        return new PageAssembly(
                knownUrls,
                superseded,
                inFlightPages,
                revisitSchedule,
                new DuePages(buckets, revisitSchedule, sweeper, !config.once()),
                editor,
                admission,
                outcomeHandler,
                memberships,
                screen);
    }
}
