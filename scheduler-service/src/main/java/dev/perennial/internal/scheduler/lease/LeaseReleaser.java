package dev.perennial.internal.scheduler.lease;

import dev.perennial.internal.core.url.PageUrls;
import dev.perennial.internal.proto.Flight;
import dev.perennial.internal.proto.Lease;
import dev.perennial.internal.proto.SiteReleased;
import dev.perennial.internal.scheduler.page.InFlightPages;
import dev.perennial.internal.scheduler.page.KnownUrls;
import dev.perennial.internal.scheduler.page.RevisitSchedule;
import dev.perennial.internal.scheduler.site.LoadedSite;
import dev.perennial.internal.scheduler.site.PolitenessTimer;
import dev.perennial.internal.scheduler.site.SiteCache;
import dev.perennial.internal.scheduler.site.SiteQueue;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Ends leases, whether the fetcher answered or not, and takes back the pages that have no result. */
public final class LeaseReleaser {
    private final SiteCache sites;
    private final PolitenessTimer politeness;
    private final InFlightPages inFlightPages;
    private final RevisitSchedule revisitSchedule;
    private final KnownUrls knownUrls;
    private final RobotsResultHandler robots;
    private final TokenBucket budget;

    public LeaseReleaser(
            SiteCache sites,
            PolitenessTimer politeness,
            InFlightPages inFlightPages,
            RevisitSchedule revisitSchedule,
            KnownUrls knownUrls,
            RobotsResultHandler robots,
            TokenBucket budget) {
        this.sites = sites;
        this.politeness = politeness;
        this.inFlightPages = inFlightPages;
        this.revisitSchedule = revisitSchedule;
        this.knownUrls = knownUrls;
        this.robots = robots;
        this.budget = budget;
    }

    public void release(SiteReleased release, long now) {
        sites.find(release.getHost()).ifPresent(site -> {
            politeness.finished(site, release, now);
            if (site.state().hasLease() && site.state().getLease().getId() == release.getLeaseId()) {
                end(site, release, now);
            }
        });
    }

    /** Gives up a lease under which no request can be running any more. */
    public void expire(LoadedSite site, long now) {
        politeness.busyUntil(site, now);
        Lease lease = site.state().getLease();
        site.state().clearLease();
        requeueLost(
                site,
                lease.getUrlsList().stream()
                        .flatMap(url -> inFlightUnder(lease, url).stream())
                        .toList(),
                now);
    }

    /** Gives up waiting for the outcome of a page whose lease has ended. */
    public void timeOut(Flight inFlight, long now) {
        requeueLost(sites.get(PageUrls.hostOf(inFlight.getPage().getUrl())), List.of(inFlight), now);
    }

    private void end(LoadedSite site, SiteReleased release, long now) {
        Lease lease = site.state().getLease();
        site.state().clearLease();
        politeness.observe(site, lease, release, now);
        if (!release.getAddress().isEmpty()) {
            site.state().setAddress(release.getAddress());
        }
        if (release.hasCookies() && !site.state().getRemoved()) {
            site.state().setCookies(release.getCookies());
            site.loginFailure()
                    .ifPresent(failure -> site.counts().setLastError(failure).setLastErrorMs(now));
        }
        HeldSitePagePicker.leaseEnded(site, release.getPagesDone());
        if (release.hasTrouble()) {
            site.counts().setLastError(release.getTrouble().getDetail()).setLastErrorMs(now);
        }
        release.getRobotsList().forEach(result -> robots.fetched(site, result, now));
        // Corrects the charge made at the grant: redirects add requests, and forbidden or unvisited pages make none.
        budget.spend(release.getRequests() - lease.getRequests());
        List<Flight> unvisited = new ArrayList<>();
        for (int i = 0; i < lease.getUrlsCount(); i++) {
            boolean done = i < release.getPagesDone();
            inFlightUnder(lease, lease.getUrls(i))
                    .ifPresent(done ? inFlight -> inFlightPages.confirm(inFlight, now) : unvisited::add);
        }
        knownUrls.saveState(
                site,
                unvisited.stream()
                        .filter(Flight::getEdited)
                        .map(Flight::getPage)
                        .toList(),
                0);
        for (Flight inFlight : unvisited) {
            inFlightPages.remove(inFlight);
            site.add(SiteQueue.RETURNED, inFlight.getPage());
        }
    }

    private void requeueLost(LoadedSite site, List<Flight> lost, long now) {
        List<Flight> counted = new ArrayList<>();
        for (Flight inFlight : lost) {
            Flight.Builder copy = inFlight.toBuilder();
            copy.getPageBuilder().setLostVisits(inFlight.getPage().getLostVisits() + 1);
            counted.add(copy.build());
        }
        // The lost visit may yet reach the version index, though it will not have been accepted.
        knownUrls.saveState(site, counted.stream().map(Flight::getPage).toList(), 1);
        // Not to the front of the queue, in case this page is what crashes fetchers.
        for (Flight inFlight : counted) {
            inFlightPages.remove(inFlight);
            if (inFlight.getRefetch()) {
                site.add(SiteQueue.REQUESTED, inFlight.getPage());
            } else {
                revisitSchedule.putBack(site, inFlight.getPage(), now);
            }
        }
    }

    private Optional<Flight> inFlightUnder(Lease lease, String url) {
        return inFlightPages.find(url).filter(inFlight -> inFlight.getLeaseId() == lease.getId());
    }
}
