package dev.perennial.internal.scheduler.lease;

import dev.perennial.internal.core.url.PageUrls;
import dev.perennial.internal.proto.Flight;
import dev.perennial.internal.proto.Lease;
import dev.perennial.internal.proto.SiteReleased;
import dev.perennial.internal.scheduler.page.Flights;
import dev.perennial.internal.scheduler.page.KnownUrls;
import dev.perennial.internal.scheduler.page.Timetable;
import dev.perennial.internal.scheduler.site.Lane;
import dev.perennial.internal.scheduler.site.Pacing;
import dev.perennial.internal.scheduler.site.Site;
import dev.perennial.internal.scheduler.site.Sites;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Ends leases, whether the fetcher answered or not, and takes back the pages that have no result. */
public final class Releases {
    private final Sites sites;
    private final Pacing pacing;
    private final Flights flights;
    private final Timetable timetable;
    private final KnownUrls known;
    private final RobotsAnswers robots;
    private final TokenBucket budget;

    public Releases(
            Sites sites,
            Pacing pacing,
            Flights flights,
            Timetable timetable,
            KnownUrls known,
            RobotsAnswers robots,
            TokenBucket budget) {
        this.sites = sites;
        this.pacing = pacing;
        this.flights = flights;
        this.timetable = timetable;
        this.known = known;
        this.robots = robots;
        this.budget = budget;
    }

    public void release(SiteReleased release, long now) {
        sites.find(release.getHost()).ifPresent(site -> {
            pacing.finished(site, release, now);
            if (site.state().hasLease() && site.state().getLease().getId() == release.getLeaseId()) {
                end(site, release, now);
            }
        });
    }

    /** Gives up a lease under which no request can be running any more. */
    public void expire(Site site, long now) {
        pacing.busyUntil(site, now);
        Lease lease = site.state().getLease();
        site.state().clearLease();
        lose(
                site,
                lease.getUrlsList().stream()
                        .flatMap(url -> flightUnder(lease, url).stream())
                        .toList(),
                now);
    }

    /** Gives up waiting for the outcome of a page whose lease has ended. */
    public void timeOut(Flight flight, long now) {
        lose(sites.get(PageUrls.hostOf(flight.getPage().getUrl())), List.of(flight), now);
    }

    private void end(Site site, SiteReleased release, long now) {
        Lease lease = site.state().getLease();
        site.state().clearLease();
        pacing.observe(site, release, now);
        HeldPicker.leaseEnded(site, release.getPagesDone());
        if (release.hasTrouble()) {
            site.counts().setLastError(release.getTrouble().getDetail()).setLastErrorMs(now);
        }
        release.getRobotsList().forEach(result -> robots.fetched(site, result, now));
        // Redirects cost more than was paid for, and forbidden or unvisited pages nothing.
        budget.spend(release.getRequests() - lease.getRequests());
        List<Flight> unvisited = new ArrayList<>();
        for (int i = 0; i < lease.getUrlsCount(); i++) {
            boolean done = i < release.getPagesDone();
            flightUnder(lease, lease.getUrls(i))
                    .ifPresent(done ? flight -> flights.confirm(flight, now) : unvisited::add);
        }
        known.pin(
                site,
                unvisited.stream()
                        .filter(Flight::getEdited)
                        .map(Flight::getPage)
                        .toList(),
                0);
        for (Flight flight : unvisited) {
            flights.remove(flight);
            site.add(Lane.RETURNED, flight.getPage());
        }
    }

    private void lose(Site site, List<Flight> lost, long now) {
        List<Flight> counted = new ArrayList<>();
        for (Flight flight : lost) {
            Flight.Builder copy = flight.toBuilder();
            copy.getPageBuilder().setLostVisits(flight.getPage().getLostVisits() + 1);
            counted.add(copy.build());
        }
        // The lost visit may yet reach the version index, though it will not have been accepted.
        known.pin(site, counted.stream().map(Flight::getPage).toList(), 1);
        // Not to the front, in case it is the page that brings fetchers down.
        for (Flight flight : counted) {
            flights.remove(flight);
            if (flight.getRefetch()) {
                site.add(Lane.REQUESTED, flight.getPage());
            } else {
                timetable.putBack(site, flight.getPage(), now);
            }
        }
    }

    private Optional<Flight> flightUnder(Lease lease, String url) {
        return flights.of(url).filter(flight -> flight.getLeaseId() == lease.getId());
    }
}
