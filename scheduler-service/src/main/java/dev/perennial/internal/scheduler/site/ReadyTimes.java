package dev.perennial.internal.scheduler.site;

import dev.perennial.internal.proto.Failures;
import java.util.List;

/**
 * From when a site that is not under a lease could be given each kind of work.
 *
 * @param urgency that of its most valuable late visit
 */
public record ReadyTimes(long timelyAt, long lateAt, long discoveryAt, int urgency) {
    public static final long NEVER = Long.MAX_VALUE;
    private static final ReadyTimes NONE = new ReadyTimes(NEVER, NEVER, NEVER, 0);

    public static ReadyTimes of(LoadedSite site, PolitenessTimer politeness, RobotsCache robotsCache, long now) {
        if (site.state().getPaused() || site.state().getRemoved()) {
            return NONE;
        }
        if (site.isHeld(now)) {
            return ofCapture(site, politeness, robotsCache, now);
        }
        long timely = NEVER;
        long late = NEVER;
        // Another host's first fetches may depend on a delegated robots.txt job, so it must run even when revisits do
        // not.
        long discovery = site.state().getErrandsCount() > 0 ? 0 : NEVER;
        int urgencies = site.urgencies();
        if (robotsCache.anyUnblocked(site, now)) {
            if (site.has(SiteQueue.TIMELY)) {
                timely = Math.min(site.pace().getNextRevisitMs(), site.pace().getRevisitByMs());
            }
            late = urgencies != 0 ? 0 : NEVER;
            if (site.frontQueue().isPresent()) {
                discovery = 0;
            } else if (site.has(SiteQueue.NEW) || site.bestWaitingLevel() >= 0) {
                discovery = Math.min(discovery, FirstFetchWindow.opensAt(site));
            }
            timely = site.frontQueue().isPresent() ? 0 : timely;
            List<Failures.Part> parts = FailingParts.of(site);
            for (int i = 0; i < parts.size(); i++) {
                if (site.has(SiteQueue.failing(i))) {
                    long from = parts.get(i).getRetryMs();
                    discovery = site.counts().getUnfetched() > 0 ? Math.min(discovery, from) : discovery;
                    timely = PartitionTotals.isUnfetched(site.peek(SiteQueue.failing(i)))
                            ? timely
                            : Math.min(timely, from);
                }
            }
        }
        for (int i = 0; i < site.state().getOriginsCount(); i++) {
            if (site.has(SiteQueue.awaitingRobots(i))) {
                long from = robotsCache.hasRules(site, i, now)
                        ? 0
                        : site.state().getOriginsOrBuilder(i).getRetryMs();
                discovery = site.counts().getUnfetched() > 0 ? Math.min(discovery, from) : discovery;
                timely = PartitionTotals.isUnfetched(site.peek(SiteQueue.awaitingRobots(i)))
                        ? timely
                        : Math.min(timely, from);
            }
        }
        long notBefore = Math.max(politeness.notBefore(site), AddressLeaseLimit.waitsUntil(site));
        return new ReadyTimes(
                Math.max(timely, notBefore),
                Math.max(late, notBefore),
                Math.max(discovery, notBefore),
                Math.max(0, 31 - Integer.numberOfLeadingZeros(urgencies)));
    }

    /** Only what a capture wants, and the robots.txt files that it may be waiting for on behalf of another host. */
    static ReadyTimes ofCapture(LoadedSite site, PolitenessTimer politeness, RobotsCache robotsCache, long now) {
        if (site.state().getPaused() || site.state().getRemoved()) {
            return NONE;
        }
        long wanted = site.isHeld(now) ? HeldSiteReadiness.readyAt(site, robotsCache, now) : NEVER;
        long from = Math.max(site.state().getErrandsCount() > 0 ? 0 : wanted, politeness.notBefore(site));
        return new ReadyTimes(from, NEVER, from, 0);
    }

    public long readyAt(WorkKind kind) {
        return switch (kind) {
            case TIMELY -> timelyAt;
            case LATE -> lateAt;
            case DISCOVERY -> discoveryAt;
        };
    }
}
