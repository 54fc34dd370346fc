package dev.perennial.internal.scheduler.lease;

import com.google.common.net.InetAddresses;
import dev.perennial.internal.core.settings.CrawlSettings;
import dev.perennial.internal.proto.FetchTask;
import dev.perennial.internal.proto.Flight;
import dev.perennial.internal.proto.Lease;
import dev.perennial.internal.proto.PageState;
import dev.perennial.internal.proto.PartitionState;
import dev.perennial.internal.scheduler.collection.PartitionCollections;
import dev.perennial.internal.scheduler.page.InFlightPages;
import dev.perennial.internal.scheduler.site.LoadedSite;
import dev.perennial.internal.scheduler.site.PolitenessTimer;
import dev.perennial.internal.scheduler.site.RobotsCache;
import java.time.Duration;
import java.util.List;
import java.util.Optional;

/** Grants leases. A task may be sent only after the checkpoint that records its lease, and is never sent again. */
public final class LeaseGranter {
    // How long a task may wait for a fetcher.
    private static final long PICK_UP_MS = 10_000;
    private static final int MAX_DELEGATED_JOBS = 4;

    private final PolitenessTimer politeness;
    private final RobotsCache robotsCache;
    private final PagePicker picker;
    private final HeldSitePagePicker heldPicker;
    private final boolean captureOnly;
    private final InFlightPages inFlightPages;
    private final PartitionCollections collections;
    private final long fetchTimeout;
    private final boolean onCluster;
    private long lastLeaseId;

    public LeaseGranter(
            PolitenessTimer politeness,
            RobotsCache robotsCache,
            PagePicker picker,
            HeldSitePagePicker heldPicker,
            boolean captureOnly,
            InFlightPages inFlightPages,
            PartitionCollections collections,
            Duration fetchTimeout,
            boolean onCluster,
            long nextLeaseId) {
        this.politeness = politeness;
        this.robotsCache = robotsCache;
        this.picker = picker;
        this.heldPicker = heldPicker;
        this.captureOnly = captureOnly;
        this.inFlightPages = inFlightPages;
        this.fetchTimeout = fetchTimeout.toMillis();
        this.collections = collections;
        this.onCluster = onCluster;
        lastLeaseId = Math.max(0, nextLeaseId - 1);
    }

    /** Leases a site that is ready, for at most so many pages. Empty if it turns out to have nothing to fetch now. */
    public Optional<FetchTask> grant(LoadedSite site, int maxPages, long now) {
        boolean held = site.isHeld(now);
        if (!held) {
            site.state().clearHold();
        }
        FetchTask.Builder task = FetchTask.newBuilder();
        if (!held && !captureOnly) {
            task.addAllRobotsJobs(robotsCache.dueJobs(site, now));
        }
        while (site.state().getErrandsCount() > 0 && task.getRobotsJobsCount() < MAX_DELEGATED_JOBS) {
            task.addRobotsJobs(site.state().getErrands(0));
            site.state().removeErrands(0);
        }
        if (task.getRobotsJobsCount() == 0 && (held || !captureOnly)) {
            PagePicker.Pick pick = held ? heldPicker.pick(site, maxPages, now) : picker.pick(site, maxPages, now);
            List<PageState> pages = pick.pages();
            task.addAllPages(pages).setSite(site.state().getKnowledge());
            pages.stream()
                    .map(page -> robotsCache.indexOf(site, page.getUrl()))
                    .distinct()
                    .forEach(origin -> task.addRobots(robotsCache.rulesForLease(site, origin)));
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

    private FetchTask lease(LoadedSite site, FetchTask.Builder task, int requests, long now) {
        if (site.state().getAddress().isEmpty() && InetAddresses.isUriInetAddress(site.host())) {
            site.state().setAddress(InetAddresses.toAddrString(InetAddresses.forUriString(site.host())));
        }
        long delay = politeness.delay(site);
        long startBy = now + PICK_UP_MS + (long) ((requests - 1) * (delay + politeness.downloadMs(site)));
        long deadline = startBy + fetchTimeout + CrawlSettings.MAX_REDIRECTS * delay;
        Lease.Builder lease = Lease.newBuilder()
                .setId(++lastLeaseId)
                .setGrantedMs(now)
                .setStartByMs(startBy)
                .setDeadlineMs(deadline)
                .setRequests(requests);
        for (PageState page : task.getPagesList()) {
            if (page.getFailures() > 0) {
                lease.setRetries(lease.getRetries() | 1L << lease.getUrlsCount());
            }
            lease.addUrls(page.getUrl());
            inFlightPages.put(
                    Flight.newBuilder().setPage(page).setLeaseId(lease.getId()).build());
        }
        site.state().setLease(lease);
        if (collections.get().revision() > 0) {
            task.getSiteBuilder().setCollectionsRevision(collections.get().revision());
        }
        if (site.state().getConfirmedPurge() != 0) {
            task.getSiteBuilder().setConfirmedPurge(site.state().getConfirmedPurge());
        }
        if (site.state().hasCookies()) {
            task.setCookies(site.state().getCookies());
        }
        task.addAllCollections(site.state().getCollectionPagesMap().keySet());
        return task.setHost(site.host())
                .setLeaseId(lease.getId())
                .setAddress(site.state().getAddress())
                .setFindAddressOnly(onCluster && site.state().getAddress().isEmpty())
                .setDelayMs(delay)
                .setStartByMs(startBy)
                .setDeadlineMs(deadline)
                .setPrivateAllowed(site.state().getPrivateAllowed())
                .build();
    }
}
