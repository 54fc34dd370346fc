package dev.perennial.internal.scheduler.lease;

import dev.perennial.internal.scheduler.page.InFlightPages;
import dev.perennial.internal.scheduler.site.LoadedSite;
import dev.perennial.internal.scheduler.site.PartitionTotals;
import dev.perennial.internal.scheduler.site.SiteCache;
import dev.perennial.internal.scheduler.site.SiteScheduler;
import java.util.List;

/** Gives up on the leases and the pages in flight that get no answer. */
public final class LeaseTimeouts {
    private final SiteCache sites;
    private final SiteScheduler siteScheduler;
    private final PartitionTotals partitionTotals;
    private final InFlightPages inFlightPages;
    private final LeaseReleaser leaseReleaser;

    LeaseTimeouts(
            SiteCache sites,
            SiteScheduler siteScheduler,
            PartitionTotals partitionTotals,
            InFlightPages inFlightPages,
            LeaseReleaser leaseReleaser) {
        this.sites = sites;
        this.siteScheduler = siteScheduler;
        this.partitionTotals = partitionTotals;
        this.inFlightPages = inFlightPages;
        this.leaseReleaser = leaseReleaser;
    }

    /** Returns whether any lease had run out. */
    public boolean expireLeases(long now) {
        boolean any = false;
        for (LoadedSite site : siteScheduler.expiredLeases(now)) {
            leaseReleaser.expire(sites.touch(site), now);
            partitionTotals.totals().setExpiredLeases(partitionTotals.totals().getExpiredLeases() + 1);
            any = true;
        }
        return any;
    }

    public void timeOutPages(long now) {
        inFlightPages.timedOut(now).forEach(inFlight -> leaseReleaser.timeOut(inFlight, now));
    }

    /** Ends every lease and every page in flight at once. */
    public void expireAll(long now) {
        List.copyOf(sites.inMemory()).stream()
                .filter(site -> site.state().hasLease())
                .forEach(site -> leaseReleaser.expire(site, now));
        inFlightPages.all().forEach(inFlight -> leaseReleaser.timeOut(inFlight, now));
    }
}
