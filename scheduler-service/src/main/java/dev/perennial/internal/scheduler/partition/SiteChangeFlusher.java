package dev.perennial.internal.scheduler.partition;

import dev.perennial.internal.scheduler.site.LoadedSite;
import dev.perennial.internal.scheduler.site.PartitionTotals;
import dev.perennial.internal.scheduler.site.SiteCache;
import dev.perennial.internal.scheduler.site.SiteScheduler;

/** Passes on what has happened to sites, once for each however often it was changed. */
final class SiteChangeFlusher {
    private final SiteCache sites;
    private final PartitionTotals partitionTotals;
    private final SiteScheduler siteScheduler;
    private final StatusReporter reporter;

    SiteChangeFlusher(
            SiteCache sites, PartitionTotals partitionTotals, SiteScheduler siteScheduler, StatusReporter reporter) {
        this.sites = sites;
        this.partitionTotals = partitionTotals;
        this.siteScheduler = siteScheduler;
        this.reporter = reporter;
    }

    /** Must come before the totals or the agenda are read. */
    void settle(long now) {
        for (LoadedSite site : sites.takeUnsettled()) {
            partitionTotals.settle(site, now);
            siteScheduler.place(site, now);
            reporter.changed(site);
        }
    }
}
