package dev.perennial.internal.scheduler.lease;

import dev.perennial.internal.core.settings.CrawlSettings;
import dev.perennial.internal.proto.FetchTask;
import dev.perennial.internal.proto.Flight;
import dev.perennial.internal.proto.Lease;
import dev.perennial.internal.proto.PageState;
import dev.perennial.internal.proto.PartitionState;
import dev.perennial.internal.scheduler.page.Flights;
import dev.perennial.internal.scheduler.site.Origins;
import dev.perennial.internal.scheduler.site.Pacing;
import dev.perennial.internal.scheduler.site.Site;
import java.time.Duration;
import java.util.List;
import java.util.Optional;

/** Grants leases. A task may be sent only after the checkpoint that records its lease, and is never sent again. */
public final class Grants {
    // How long a task may wait for a fetcher.
    private static final long PICK_UP_MS = 10_000;
    private static final int MOST_ERRANDS = 4;

    private final Pacing pacing;
    private final Origins origins;
    private final PagePicker picker;
    private final HeldPicker heldPicker;
    private final boolean heldOnly;
    private final Flights flights;
    private final long fetchTimeout;
    private long lastLeaseId;

    public Grants(
            Pacing pacing,
            Origins origins,
            PagePicker picker,
            HeldPicker heldPicker,
            boolean heldOnly,
            Flights flights,
            Duration fetchTimeout,
            long nextLeaseId) {
        this.pacing = pacing;
        this.origins = origins;
        this.picker = picker;
        this.heldPicker = heldPicker;
        this.heldOnly = heldOnly;
        this.flights = flights;
        this.fetchTimeout = fetchTimeout.toMillis();
        lastLeaseId = Math.max(0, nextLeaseId - 1);
    }

    /** Leases a site that is ready, for at most so many pages. Empty if it turns out to have nothing to fetch now. */
    public Optional<FetchTask> grant(Site site, int mostPages, long now) {
        boolean held = site.isHeld(now);
        if (!held) {
            site.state().clearHold();
        }
        FetchTask.Builder task = FetchTask.newBuilder();
        if (!held && !heldOnly) {
            task.addAllRobotsJobs(origins.dueJobs(site, now));
        }
        while (site.state().getErrandsCount() > 0 && task.getRobotsJobsCount() < MOST_ERRANDS) {
            task.addRobotsJobs(site.state().getErrands(0));
            site.state().removeErrands(0);
        }
        if (task.getRobotsJobsCount() == 0 && (held || !heldOnly)) {
            PagePicker.Pick pick = held ? heldPicker.pick(site, mostPages, now) : picker.pick(site, mostPages, now);
            List<PageState> pages = pick.pages();
            task.addAllPages(pages).setSite(site.state().getKnowledge());
            pages.stream()
                    .map(page -> origins.indexOf(site, page.getUrl()))
                    .distinct()
                    .forEach(origin -> task.addRobots(origins.use(site, origin)));
            if (pages.isEmpty()) {
                pick.robots().ifPresent(task::addRobotsJobs);
            }
        }
        int requests = task.getPagesCount() + task.getRobotsJobsCount();
        return requests == 0 ? Optional.empty() : Optional.of(lease(site, task, requests, now));
    }

    public void saveTo(PartitionState.Builder state) {
        state.setNextLeaseId(lastLeaseId + 1);
    }

    private FetchTask lease(Site site, FetchTask.Builder task, int requests, long now) {
        long delay = pacing.delay(site);
        long startBy = now + PICK_UP_MS + (long) ((requests - 1) * (delay + pacing.download(site)));
        long deadline = startBy + fetchTimeout + CrawlSettings.MAX_REDIRECTS * delay;
        Lease.Builder lease = Lease.newBuilder()
                .setId(++lastLeaseId)
                .setGrantedMs(now)
                .setStartByMs(startBy)
                .setDeadlineMs(deadline)
                .setRequests(requests);
        for (PageState page : task.getPagesList()) {
            lease.addUrls(page.getUrl());
            flights.put(
                    Flight.newBuilder().setPage(page).setLeaseId(lease.getId()).build());
        }
        site.state().setLease(lease);
        return task.setHost(site.host())
                .setLeaseId(lease.getId())
                .setDelayMs(delay)
                .setStartByMs(startBy)
                .setDeadlineMs(deadline)
                .setPrivateAllowed(site.state().getPrivateAllowed())
                .build();
    }
}
