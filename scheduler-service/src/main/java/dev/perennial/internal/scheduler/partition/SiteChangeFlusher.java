package dev.perennial.internal.scheduler.partition;

import dev.perennial.internal.scheduler.page.UrlScreen;
import dev.perennial.internal.scheduler.site.LoadedSite;
import dev.perennial.internal.scheduler.site.PartitionTotals;
import dev.perennial.internal.scheduler.site.SiteCache;
import dev.perennial.internal.scheduler.site.SiteScheduler;

/** Updates the totals, the site scheduler and the status for each changed site, once however often it was changed. */
final class SiteChangeFlusher {
    private final SiteCache sites;
    private final PartitionTotals partitionTotals;
    private final SiteScheduler siteScheduler;
    private final StatusReporter reporter;
    private final UrlScreen screen;

    SiteChangeFlusher(
            SiteCache sites,
            PartitionTotals partitionTotals,
            SiteScheduler siteScheduler,
            StatusReporter reporter,
            UrlScreen screen) {
        this.screen = screen;
        this.sites = sites;
        this.partitionTotals = partitionTotals;
        this.siteScheduler = siteScheduler;
        this.reporter = reporter;
    }

    /** Must come before the totals or the site scheduler are read. */
    void flush(long now) {
        for (LoadedSite site : sites.takeChanged()) {
            screen.release(site, now);
            partitionTotals.update(site, now);
            siteScheduler.reschedule(site, now);
            reporter.changed(site);
        }
    }
}
