package dev.perennial.internal.scheduler.lease;

import dev.perennial.internal.core.scope.ScopeConfig;
import dev.perennial.internal.core.url.UrlConfig;
import dev.perennial.internal.scheduler.config.SchedulerConfig;
import dev.perennial.internal.scheduler.page.Flights;
import dev.perennial.internal.scheduler.page.PageAssembly;
import dev.perennial.internal.scheduler.queue.PartitionStorage;
import dev.perennial.internal.scheduler.site.Origins;
import dev.perennial.internal.scheduler.site.Pacing;
import dev.perennial.internal.scheduler.site.SiteAssembly;

/** Builds the components that grant leases within the budget and end them. */
public record LeaseAssembly(
        TokenBucket budget, Grants grants, RobotsAnswers robots, Releases releases, LeaseTimeouts timeouts) {
    public static LeaseAssembly recover(
            PartitionStorage storage,
            SchedulerConfig config,
            UrlConfig urls,
            ScopeConfig scope,
            SiteAssembly sites,
            PageAssembly pages) {
        Pacing pacing = sites.pacing();
        Origins origins = sites.origins();
        Flights flights = pages.flights();
        TokenBucket budget = new TokenBucket();
        Grants grants = new Grants(
                pacing,
                origins,
                new PagePicker(pacing, origins, sites.turns(), pages.voids(), !config.once()),
                new HeldPicker(pacing, origins, flights, pages.edits(), storage.effects()),
                config.servesCapture(),
                flights,
                config.fetchTimeout(),
                storage.recovered().partition().getNextLeaseId());
        RobotsAnswers robots =
                new RobotsAnswers(sites.sites(), origins, sites.census(), storage.effects(), urls, scope);
        Releases releases =
                new Releases(sites.sites(), pacing, flights, pages.timetable(), pages.known(), robots, budget);
        return new LeaseAssembly(
                budget,
                grants,
                robots,
                releases,
                new LeaseTimeouts(sites.sites(), sites.agenda(), sites.census(), flights, releases));
    }
}
