package dev.perennial.internal.scheduler.site;

import java.util.List;

/** Moves the sites beyond a limit out of memory. */
public final class SiteEviction {
    private final SiteCache sites;
    private final PolitenessTimer politeness;
    private final RobotsCache robotsCache;
    private final SiteScheduler siteScheduler;
    private final ParkedSiteQueue parkedSites;

    SiteEviction(
            SiteCache sites,
            PolitenessTimer politeness,
            RobotsCache robotsCache,
            SiteScheduler siteScheduler,
            ParkedSiteQueue parkedSites) {
        this.sites = sites;
        this.politeness = politeness;
        this.robotsCache = robotsCache;
        this.siteScheduler = siteScheduler;
        this.parkedSites = parkedSites;
    }

    public boolean isNeeded(int limit) {
        return !sites.evictionCandidates(limit).isEmpty();
    }

    /** Returns the sites beyond the limit, and leaves the reminders that will bring them back. */
    public List<LoadedSite> prepare(int limit, long now) {
        List<LoadedSite> leaving = sites.evictionCandidates(limit);
        leaving.forEach(site -> parkedSites.addReminders(site, ReadyTimes.of(site, politeness, robotsCache, now), now));
        return leaving;
    }

    public void park(LoadedSite site) {
        siteScheduler.remove(site);
        sites.park(site);
    }
}
