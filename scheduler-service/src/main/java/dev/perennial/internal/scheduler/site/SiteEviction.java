package dev.perennial.internal.scheduler.site;

import java.util.List;

/** Moves the sites beyond a limit out of memory. */
public final class SiteEviction {
    private final Sites sites;
    private final Pacing pacing;
    private final Origins origins;
    private final Agenda agenda;
    private final Wakes wakes;

    SiteEviction(Sites sites, Pacing pacing, Origins origins, Agenda agenda, Wakes wakes) {
        this.sites = sites;
        this.pacing = pacing;
        this.origins = origins;
        this.agenda = agenda;
        this.wakes = wakes;
    }

    public boolean isNeeded(int limit) {
        return !sites.beyond(limit).isEmpty();
    }

    /** Returns the sites beyond the limit, and leaves the reminders that will bring them back. */
    public List<Site> prepare(int limit, long now) {
        List<Site> leaving = sites.beyond(limit);
        leaving.forEach(site -> wakes.remember(site, Work.of(site, pacing, origins, now), now));
        return leaving;
    }

    public void park(Site site) {
        agenda.remove(site);
        sites.park(site);
    }
}
