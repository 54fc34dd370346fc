package dev.perennial.internal.scheduler.lease;

import dev.perennial.internal.scheduler.page.Flights;
import dev.perennial.internal.scheduler.site.Agenda;
import dev.perennial.internal.scheduler.site.Census;
import dev.perennial.internal.scheduler.site.Site;
import dev.perennial.internal.scheduler.site.Sites;
import java.util.List;

/** Gives up on the leases and the pages in flight that get no answer. */
public final class LeaseTimeouts {
    private final Sites sites;
    private final Agenda agenda;
    private final Census census;
    private final Flights flights;
    private final Releases releases;

    LeaseTimeouts(Sites sites, Agenda agenda, Census census, Flights flights, Releases releases) {
        this.sites = sites;
        this.agenda = agenda;
        this.census = census;
        this.flights = flights;
        this.releases = releases;
    }

    /** Returns whether any lease had run out. */
    public boolean expireLeases(long now) {
        boolean any = false;
        for (Site site : agenda.expiredLeases(now)) {
            releases.expire(sites.touch(site), now);
            census.totals().setExpiredLeases(census.totals().getExpiredLeases() + 1);
            any = true;
        }
        return any;
    }

    public void timeOutPages(long now) {
        flights.timedOut(now).forEach(flight -> releases.timeOut(flight, now));
    }

    /** Ends every lease and every page in flight at once. */
    public void expireAll(long now) {
        List.copyOf(sites.inMemory()).stream()
                .filter(site -> site.state().hasLease())
                .forEach(site -> releases.expire(site, now));
        flights.all().forEach(flight -> releases.timeOut(flight, now));
    }
}
