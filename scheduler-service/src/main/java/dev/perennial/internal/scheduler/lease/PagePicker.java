package dev.perennial.internal.scheduler.lease;

import dev.perennial.internal.proto.Failures;
import dev.perennial.internal.proto.PageState;
import dev.perennial.internal.proto.RobotsJob;
import dev.perennial.internal.scheduler.page.PageMemberships;
import dev.perennial.internal.scheduler.page.SupersededRecords;
import dev.perennial.internal.scheduler.page.UrlScreen;
import dev.perennial.internal.scheduler.site.FailingParts;
import dev.perennial.internal.scheduler.site.FirstFetchWindow;
import dev.perennial.internal.scheduler.site.LoadedSite;
import dev.perennial.internal.scheduler.site.PolitenessTimer;
import dev.perennial.internal.scheduler.site.RobotsCache;
import dev.perennial.internal.scheduler.site.SiteQueue;
import dev.perennial.internal.scheduler.site.WorkKind;
import dev.perennial.internal.scheduler.site.WorkKindRotation;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Chooses the pages of one lease from a site's queues. */
public final class PagePicker {
    private static final int MAX_PAGES = 64;
    // A lease's run of pages is long enough to be worth its messages, and short enough for a pause or a due page to get
    // in soon.
    private static final double RUN_MS = 3_000;
    private static final double SPACED_RUN_MS = 500;
    // Spacing at exactly the planned rate would let every small delay add up.
    private static final double SPACING_HEADROOM = 0.9;
    private static final int MAX_SET_ASIDE = 256;

    private final PolitenessTimer politeness;
    private final RobotsCache robotsCache;
    private final WorkKindRotation rotation;
    private final SupersededRecords superseded;
    private final PageMemberships memberships;
    private final CollectionBudgets budgets;
    private final UrlScreen screen;
    private final boolean revisits;

    public PagePicker(
            PolitenessTimer politeness,
            RobotsCache robotsCache,
            WorkKindRotation rotation,
            SupersededRecords superseded,
            PageMemberships memberships,
            CollectionBudgets budgets,
            UrlScreen screen,
            boolean revisits) {
        this.screen = screen;
        this.memberships = memberships;
        this.budgets = budgets;
        this.politeness = politeness;
        this.robotsCache = robotsCache;
        this.rotation = rotation;
        this.superseded = superseded;
        this.revisits = revisits;
    }

    /**
     * The pages to fetch, which may be none if those that came up were superseded or must wait.
     *
     * @param robots the file that the next page needs, if that is what ended the run
     */
    record Pick(List<PageState> pages, Optional<RobotsJob> robots) {}

    static int runLength(PolitenessTimer politeness, LoadedSite site, int limit) {
        return (int) Math.min(Math.min(limit, MAX_PAGES), Math.max(1, RUN_MS / 1000 * politeness.capacity(site)));
    }

    Pick pick(LoadedSite site, int limit, long now) {
        int max = runLength(politeness, site, limit);
        double spacing = politeness.spacing(site);
        int maxTimely =
                site.pace().getRevisitByMs() <= now ? max : (int) Math.max(1, SPACED_RUN_MS / Math.max(1, spacing));
        List<PageState> pages = new ArrayList<>();
        Optional<RobotsJob> robots = Optional.empty();
        int timely = 0;
        int room = FirstFetchWindow.room(site, now);
        for (int setAside = 0; pages.size() < max && setAside < MAX_SET_ASIDE; ) {
            Optional<SiteQueue> siteQueue = nextQueue(site, timely < maxTimely, room > 0, now);
            if (siteQueue.isEmpty()) {
                break;
            }
            PageState page = site.peek(siteQueue.get());
            int origin = robotsCache.indexOf(site, page.getUrl());
            int part = siteQueue.get().equals(SiteQueue.REQUESTED) ? -1 : FailingParts.indexOf(site, page.getUrl());
            if (part >= 0 && FailingParts.of(site).get(part).getRetryMs() > now) {
                site.discardFirst(siteQueue.get());
                site.add(SiteQueue.failing(part), page);
                setAside++;
            } else if (robotsCache.hasRules(site, origin, now)) {
                site.discardFirst(siteQueue.get());
                pages.add(page);
                room = page.hasTrace() && FirstFetchWindow.closesAfter(site, pages)
                        ? 0
                        : room - (page.hasTrace() ? 1 : 0);
                timely += siteQueue.get().equals(SiteQueue.TIMELY) ? 1 : 0;
                rotation.taken(site, page);
            } else {
                robots = robotsCache.jobIfAllowed(site, origin, now);
                if (robots.isPresent()) {
                    break;
                }
                site.discardFirst(siteQueue.get());
                site.add(SiteQueue.awaitingRobots(origin), page);
                setAside++;
            }
        }
        if (timely > 0) {
            site.pace().setNextRevisitMs(now + (long) (timely * spacing * SPACING_HEADROOM));
        }
        List<PageState> admitted =
                screen.keepWanted(site, memberships.check(site, superseded.keepLive(site, pages))).stream()
                        .flatMap(page -> budgets.admit(page, now).stream())
                        .toList();
        admitted.stream().filter(PageState::hasTrace).forEach(page -> FirstFetchWindow.taken(site, now));
        return new Pick(admitted, robots);
    }

    private Optional<SiteQueue> nextQueue(LoadedSite site, boolean timelyAllowed, boolean newAllowed, long now) {
        boolean unblocked = robotsCache.anyUnblocked(site, now);
        if (unblocked && site.frontQueue().isPresent()) {
            return site.frontQueue();
        }
        for (int origin = 0; origin < site.state().getOriginsCount(); origin++) {
            if (site.has(SiteQueue.awaitingRobots(origin)) && robotsCache.hasRules(site, origin, now)) {
                return Optional.of(SiteQueue.awaitingRobots(origin));
            }
        }
        if (!unblocked) {
            return Optional.empty();
        }
        List<Failures.Part> parts = FailingParts.of(site);
        for (int part = 0; part < parts.size(); part++) {
            if (site.has(SiteQueue.failing(part)) && parts.get(part).getRetryMs() <= now) {
                return Optional.of(SiteQueue.failing(part));
            }
        }
        WorkKind.Preference preference = rotation.withinSite(site);
        int urgencies = site.urgencies();
        return preference
                .firstOf(kind -> switch (kind) {
                    case TIMELY -> revisits && timelyAllowed && site.has(SiteQueue.TIMELY);
                    case LATE -> revisits && urgencies != 0;
                    case DISCOVERY -> newAllowed && site.has(SiteQueue.NEW);
                })
                .map(kind -> switch (kind) {
                    // MERGE (Souza, 2010): the queue is in the order of due times, and the site's spacing decides when
                    // each leaves.
                    case TIMELY -> SiteQueue.TIMELY;
                    case LATE ->
                        SiteQueue.late(
                                preference.favoursLeastUrgent()
                                        ? Integer.numberOfTrailingZeros(urgencies)
                                        : 31 - Integer.numberOfLeadingZeros(urgencies));
                    case DISCOVERY -> SiteQueue.NEW;
                });
    }
}
