package dev.perennial.internal.scheduler.partition;

import dev.perennial.internal.proto.FetchTask;
import dev.perennial.internal.scheduler.lease.LeaseGranter;
import dev.perennial.internal.scheduler.lease.TokenBucket;
import dev.perennial.internal.scheduler.page.InFlightPages;
import dev.perennial.internal.scheduler.rank.RankedFrontier;
import dev.perennial.internal.scheduler.rank.ScorePropagator;
import dev.perennial.internal.scheduler.site.LoadedSite;
import dev.perennial.internal.scheduler.site.ParkedSiteQueue;
import dev.perennial.internal.scheduler.site.ReadyTimes;
import dev.perennial.internal.scheduler.site.SiteCache;
import dev.perennial.internal.scheduler.site.SiteScheduler;
import dev.perennial.internal.scheduler.site.WorkKindRotation;
import java.util.ArrayList;
import java.util.List;

/**
 * Leases the sites that are ready, in the {@link SiteScheduler}'s order, within the budget and the limits on leases and
 * pages in flight.
 */
final class LeaseDispatcher {
    private static final int MAX_GRANTS_PER_STEP = 2_048;

    private final SiteCache sites;
    private final SiteScheduler siteScheduler;
    private final WorkKindRotation rotation;
    private final ParkedSiteQueue parkedSites;
    private final InFlightPages inFlightPages;
    private final TokenBucket budget;
    private final LeaseGranter leaseGranter;
    private final RankedFrontier frontier;
    private final ScorePropagator scorePropagator;
    private final WorkLoader workLoader;
    private final SiteChangeFlusher siteChangeFlusher;

    LeaseDispatcher(
            SiteCache sites,
            SiteScheduler siteScheduler,
            WorkKindRotation rotation,
            ParkedSiteQueue parkedSites,
            InFlightPages inFlightPages,
            TokenBucket budget,
            LeaseGranter leaseGranter,
            RankedFrontier frontier,
            ScorePropagator scorePropagator,
            WorkLoader workLoader,
            SiteChangeFlusher siteChangeFlusher) {
        this.sites = sites;
        this.siteScheduler = siteScheduler;
        this.rotation = rotation;
        this.parkedSites = parkedSites;
        this.inFlightPages = inFlightPages;
        this.budget = budget;
        this.leaseGranter = leaseGranter;
        this.frontier = frontier;
        this.scorePropagator = scorePropagator;
        this.workLoader = workLoader;
        this.siteChangeFlusher = siteChangeFlusher;
    }

    /** The tasks may be sent only after the next checkpoint. */
    List<FetchTask> grant(PartitionLimits limits, long now) {
        List<FetchTask> tasks = new ArrayList<>();
        frontier.beginStep();
        for (int tries = 0; tries < MAX_GRANTS_PER_STEP && canGrant(limits) && hasBudget(); tries++) {
            LoadedSite site = sites.touch(siteScheduler.takeNext().orElseThrow());
            if (!siteScheduler.admitAtAddress(site, now)) {
                siteChangeFlusher.flush(now);
                continue;
            }
            int pages = Math.min(budget.available(), limits.pagesInFlight() - inFlightPages.size());
            if (!frontier.release(site, pages, siteScheduler.bestLevel(), now)) {
                siteChangeFlusher.flush(now);
                break;
            }
            leaseGranter.grant(site, pages, now).ifPresent(task -> {
                tasks.add(task);
                budget.spend(task.getPagesCount() + task.getRobotsJobsCount());
                parkedSites.leaseGranted();
            });
            siteChangeFlusher.flush(now);
        }
        rotation.setContended(siteScheduler.hasReady());
        return tasks;
    }

    /** When a site can next be leased or unparked. */
    long nextWorkAt(PartitionLimits limits, long now) {
        long unparkAt = workLoader.nextUnparkAt(limits, now);
        if (siteScheduler.leases() >= limits.sites()) {
            // With no room in memory, a site that cannot be leased at once would be parked and unparked without end.
            unparkAt = hasCapacity(limits) ? Math.max(unparkAt, budget.nextTokenAt()) : ReadyTimes.NEVER;
        }
        long next = Math.min(siteScheduler.nextWorkAt(), unparkAt);
        return canGrant(limits) ? Math.min(next, budget.nextTokenAt()) : next;
    }

    /** Work that is ahead of its share must not use up the budget while the other kind's sites are busy for a moment. */
    private boolean hasBudget() {
        budget.keepReserve(rotation.isLaggingKindBlocked(siteScheduler));
        return budget.available() > 0;
    }

    private boolean canGrant(PartitionLimits limits) {
        return siteScheduler.hasReady() && hasCapacity(limits);
    }

    private boolean hasCapacity(PartitionLimits limits) {
        return siteScheduler.leases() < limits.leases()
                && inFlightPages.size() < limits.pagesInFlight()
                && !scorePropagator.isBehind();
    }
}
