package dev.perennial.internal.scheduler.site;

import dev.perennial.internal.proto.HoldOrBuilder;
import dev.perennial.internal.proto.HoldRequest;
import dev.perennial.internal.proto.Wanted;

/** Works out when a site that a capture holds has something to fetch. */
public final class HeldSiteReadiness {
    private HeldSiteReadiness() {}

    /** With nothing wanted, that is when the hold runs out and the crawl's own work may go on. */
    static long readyAt(LoadedSite site, RobotsCache robotsCache, long now) {
        HoldOrBuilder hold = site.state().getHoldOrBuilder();
        HoldRequest request = hold.getRequest();
        if (request.getWantedCount() == 0) {
            return request.getUntilMs();
        }
        Wanted first = request.getWanted(0);
        int origin = robotsCache.indexOf(site, first.getLink().getUrl());
        long from = origin >= 0 && needsRobots(site, robotsCache, first, now)
                ? site.state().getOriginsOrBuilder(origin).getRetryMs()
                : hold.getBlockedUntilMs();
        return Math.min(from, request.getUntilMs());
    }

    /** For a page of an origin that the site has. */
    public static boolean needsRobots(LoadedSite site, RobotsCache robotsCache, Wanted wanted, long now) {
        int origin = robotsCache.indexOf(site, wanted.getLink().getUrl());
        return !robotsCache.hasRules(site, origin, now)
                || (wanted.getRobotsOnly()
                        && site.state().getOriginsOrBuilder(origin).getRulesMs()
                                <= site.state().getHoldOrBuilder().getSinceMs());
    }
}
