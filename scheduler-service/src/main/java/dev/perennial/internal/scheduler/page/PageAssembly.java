package dev.perennial.internal.scheduler.page;

import dev.perennial.internal.archive.index.VersionIndex;
import dev.perennial.internal.core.scope.SeedScope;
import dev.perennial.internal.policy.RevisitConfig;
import dev.perennial.internal.policy.RevisitPolicy;
import dev.perennial.internal.policy.order.Merit;
import dev.perennial.internal.proto.QueueState;
import dev.perennial.internal.scheduler.config.SchedulerCollectionConfig;
import dev.perennial.internal.scheduler.config.SchedulerConfig;
import dev.perennial.internal.scheduler.queue.PartitionStorage;
import dev.perennial.internal.scheduler.queue.Resolution;
import dev.perennial.internal.scheduler.queue.TimeBuckets;
import dev.perennial.internal.scheduler.site.Census;
import dev.perennial.internal.scheduler.site.HoldRule;
import dev.perennial.internal.scheduler.site.SiteAssembly;

/** Builds the components that take a page from its admission through its visits and the waits between them. */
public record PageAssembly(
        KnownUrls known,
        VoidRecords voids,
        Flights flights,
        Timetable timetable,
        DuePages due,
        PageEdits edits,
        Admission admission,
        Outcomes outcomes) {
    public static PageAssembly recover(
            PartitionStorage storage,
            SchedulerConfig config,
            SchedulerCollectionConfig collection,
            SiteAssembly sites,
            KnownUrls known,
            PageStandings standings,
            HoldRule holdRule,
            RevisitPolicy policy,
            Resolution resolution,
            long now) {
        Census census = sites.census();
        RevisitConfig revisits = collection.revisits();
        VoidRecords voids = new VoidRecords(known, census);
        Flights flights = new Flights(storage.recovered(), now);
        TimeBuckets buckets = new TimeBuckets(
                storage.pool(),
                QueueState.Kind.KIND_PAGE_BUCKET,
                config.once() ? resolution.whileUnread() : resolution);
        Timetable timetable = new Timetable(
                buckets,
                sites.sites(),
                census,
                voids,
                policy,
                revisits.intervals().min(),
                standings);
        Sweeper sweeper = new Sweeper(
                buckets,
                census,
                storage.recovered().partition().getSweep(),
                revisits,
                new Merit(collection.order()),
                config.servesCapture());
        PageEdits edits = new PageEdits(
                known,
                new VersionIndex(storage.store()),
                voids,
                flights,
                timetable,
                census,
                policy,
                standings,
                holdRule);
        Discoveries discoveries = new Discoveries(census, known, policy, revisits.yieldLearning());
        Admission admission = new Admission(
                sites.sites(),
                new ScopeMarks(new SeedScope(collection.scope().mode()), storage.effects()),
                known,
                edits,
                census,
                sites.origins(),
                sites.pacing(),
                policy,
                discoveries,
                collection.scope().maxPagesPerSite(),
                standings);
        Outcomes outcomes = new Outcomes(
                sites.sites(), flights, timetable, known, census, discoveries, policy, storage.effects(), standings);
        return new PageAssembly(
                known,
                voids,
                flights,
                timetable,
                new DuePages(buckets, timetable, sweeper, !config.once()),
                edits,
                admission,
                outcomes);
    }
}
