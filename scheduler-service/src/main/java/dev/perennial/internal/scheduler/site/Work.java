package dev.perennial.internal.scheduler.site;

/**
 * From when a site that is not under a lease could be given each kind of work.
 *
 * @param urgency that of its most valuable late visit
 */
public record Work(long timelyAt, long lateAt, long discoveryAt, int urgency) {
    public static final long NEVER = Long.MAX_VALUE;
    private static final Work NONE = new Work(NEVER, NEVER, NEVER, 0);

    public static Work of(Site site, Pacing pacing, Origins origins, long now) {
        if (site.state().getPaused() || site.state().getRemoved()) {
            return NONE;
        }
        if (site.isHeld(now)) {
            return ofCapture(site, pacing, origins, now);
        }
        long timely = NEVER;
        long late = NEVER;
        // Another host's first fetches may hang on an errand, so it must run even when revisits do not.
        long discovery = site.state().getErrandsCount() > 0 ? 0 : NEVER;
        int urgencies = site.urgencies();
        if (origins.anyUnblocked(site, now)) {
            if (site.has(Lane.TIMELY)) {
                timely = Math.min(site.pace().getNextRevisitMs(), site.pace().getRevisitByMs());
            }
            late = urgencies != 0 ? 0 : NEVER;
            discovery = site.has(Lane.NEW)
                            || site.bestWaiting() >= 0
                            || site.frontLane().isPresent()
                    ? 0
                    : discovery;
            timely = site.frontLane().isPresent() ? 0 : timely;
        }
        for (int i = 0; i < site.state().getOriginsCount(); i++) {
            if (site.has(Lane.awaitingRobots(i))) {
                long from = origins.hasRules(site, i, now)
                        ? 0
                        : site.state().getOriginsOrBuilder(i).getRetryMs();
                discovery = site.counts().getUnfetched() > 0 ? Math.min(discovery, from) : discovery;
                timely = Census.isUnfetched(site.peek(Lane.awaitingRobots(i))) ? timely : Math.min(timely, from);
            }
        }
        long notBefore = pacing.notBefore(site);
        return new Work(
                Math.max(timely, notBefore),
                Math.max(late, notBefore),
                Math.max(discovery, notBefore),
                Math.max(0, 31 - Integer.numberOfLeadingZeros(urgencies)));
    }

    /** Only what a capture wants, and the robots.txt files that it may be waiting for on behalf of another host. */
    static Work ofCapture(Site site, Pacing pacing, Origins origins, long now) {
        if (site.state().getPaused() || site.state().getRemoved()) {
            return NONE;
        }
        long wanted = site.isHeld(now) ? HeldWork.from(site, origins, now) : NEVER;
        long from = Math.max(site.state().getErrandsCount() > 0 ? 0 : wanted, pacing.notBefore(site));
        return new Work(from, NEVER, from, 0);
    }

    public long from(WorkKind kind) {
        return switch (kind) {
            case TIMELY -> timelyAt;
            case LATE -> lateAt;
            case DISCOVERY -> discoveryAt;
        };
    }
}
