package dev.perennial.internal.scheduler.hold;

import dev.perennial.internal.core.url.WebUrl;
import dev.perennial.internal.policy.CollectionPrices;
import dev.perennial.internal.proto.Hold;
import dev.perennial.internal.proto.HoldNews;
import dev.perennial.internal.proto.HoldRequest;
import dev.perennial.internal.proto.Link;
import dev.perennial.internal.proto.Wanted;
import dev.perennial.internal.scheduler.checkpoint.PendingEffects;
import dev.perennial.internal.scheduler.page.LinkAdmission;
import dev.perennial.internal.scheduler.page.RevisitSchedule;
import dev.perennial.internal.scheduler.site.HoldRule;
import dev.perennial.internal.scheduler.site.LoadedSite;
import dev.perennial.internal.scheduler.site.RobotsCache;
import dev.perennial.internal.scheduler.site.SiteCache;
import dev.perennial.internal.store.views.HoldReplies;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/**
 * Lets a capture hold a host: until the hold ends, only the pages that it wants are fetched there, in its order. All
 * other pages wait in the site's queues, so a hold that is never renewed costs the crawl nothing but the wait.
 */
public final class HostHolds {
    private static final long MAX_HOLD_MS = Duration.ofMinutes(5).toMillis();

    private final SiteCache sites;
    private final RobotsCache robotsCache;
    private final LinkAdmission admission;
    private final RevisitSchedule revisitSchedule;
    private final PendingEffects effects;
    private final HoldRule rule;

    public HostHolds(
            SiteCache sites,
            RobotsCache robotsCache,
            LinkAdmission admission,
            RevisitSchedule revisitSchedule,
            PendingEffects effects,
            HoldRule rule) {
        this.sites = sites;
        this.robotsCache = robotsCache;
        this.admission = admission;
        this.revisitSchedule = revisitSchedule;
        this.effects = effects;
        this.rule = rule;
    }

    /** Begins, renews or ends a hold. A host that another capture holds stays with that one. */
    public void handle(HoldRequest request, CollectionPrices prices, long now) {
        if (!rule.admits(request.getId())) {
            return;
        }
        LoadedSite site = sites.get(request.getHost());
        boolean renewed = site.state().getHoldOrBuilder().getRequest().getId() == request.getId();
        if (request.getUntilMs() <= now) {
            if (renewed) {
                site.state().clearHold();
                revisitSchedule.compactNewQueue(site);
            }
        } else if (renewed || !site.isHeld(now)) {
            if (!renewed) {
                site.state().setHold(Hold.newBuilder().setSinceMs(now));
                // A robots.txt that failed long ago may not be due for hours, and would hold up every page behind it.
                robotsCache.clearBackoff(site);
                effects.put(
                        HoldReplies.newsKey(site.host()),
                        HoldNews.newBuilder().setId(request.getId()).build().toByteString());
            }
            renew(site, request, prices, now);
        }
    }

    private void renew(LoadedSite site, HoldRequest request, CollectionPrices prices, long now) {
        Hold.Builder hold = site.state().getHoldBuilder();
        List<LinkAdmission.Offer> offers = new ArrayList<>();
        for (Wanted wanted : request.getWantedList()) {
            if (wanted.getTicket() > hold.getOffered()) {
                hold.setOffered(wanted.getTicket());
                // A hint would move a stored page that is about to be taken out anyway.
                Link link = wanted.getLink().toBuilder().clearHint().build();
                offers.add(new LinkAdmission.Offer(
                        link, WebUrl.parse(link.getUrl()).orElseThrow()));
            }
        }
        hold.clearBlockedUntilMs()
                .setRequest(request.toBuilder()
                        .setUntilMs(Math.min(request.getUntilMs(), now + MAX_HOLD_MS))
                        .clearWanted()
                        .addAllWanted(request.getWantedList().stream()
                                .filter(wanted -> wanted.getTicket() > hold.getServed())
                                .toList()));
        if (!offers.isEmpty()) {
            admission.offer(Map.of(site.host(), offers), prices, now);
        }
    }
}
