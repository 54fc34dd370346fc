package dev.perennial.internal.scheduler.lease;

import dev.perennial.internal.bus.MessageEnvelope;
import dev.perennial.internal.core.collection.CrawlCollection;
import dev.perennial.internal.core.collection.PerCollection;
import dev.perennial.internal.core.scope.LinkFilter;
import dev.perennial.internal.core.scope.ScopeConfig;
import dev.perennial.internal.core.url.PageUrls;
import dev.perennial.internal.core.url.UrlCanonicalizer;
import dev.perennial.internal.core.url.UrlConfig;
import dev.perennial.internal.core.url.WebUrl;
import dev.perennial.internal.proto.HeldRobots;
import dev.perennial.internal.proto.Link;
import dev.perennial.internal.proto.OriginState;
import dev.perennial.internal.proto.PageRole;
import dev.perennial.internal.proto.RobotsJob;
import dev.perennial.internal.proto.RobotsResult;
import dev.perennial.internal.proto.SchedulerMessage;
import dev.perennial.internal.proto.SiteState;
import dev.perennial.internal.scheduler.checkpoint.PendingEffects;
import dev.perennial.internal.scheduler.collection.PartitionCollections;
import dev.perennial.internal.scheduler.site.LoadedSite;
import dev.perennial.internal.scheduler.site.PartitionTotals;
import dev.perennial.internal.scheduler.site.RobotsCache;
import dev.perennial.internal.scheduler.site.SiteCache;
import dev.perennial.internal.store.views.HoldReplies;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Takes in fetched robots.txt files. One that redirects to another host is fetched by that host's owner, politely. */
public final class RobotsResultHandler {
    private static final int MAX_DELEGATED_JOBS = 64;
    private static final int MAX_SITEMAPS = 1_000;

    private final SiteCache sites;
    private final RobotsCache robotsCache;
    private final PartitionTotals partitionTotals;
    private final PendingEffects effects;
    private final PartitionCollections collections;
    private final PerCollection<UrlCanonicalizer> canonicalizers =
            new PerCollection<>(settings -> new UrlCanonicalizer(UrlConfig.from(settings)));
    private final PerCollection<LinkFilter> filters =
            new PerCollection<>(settings -> new LinkFilter(ScopeConfig.from(settings)));

    public RobotsResultHandler(
            SiteCache sites,
            RobotsCache robotsCache,
            PartitionTotals partitionTotals,
            PendingEffects effects,
            PartitionCollections collections) {
        this.sites = sites;
        this.robotsCache = robotsCache;
        this.partitionTotals = partitionTotals;
        this.effects = effects;
        this.collections = collections;
    }

    /**
     * Queues the fetch of another origin's robots.txt that redirected to this host. If too many wait the job is
     * dropped, and its origin will ask again.
     */
    public void acceptDelegatedJob(RobotsJob job) {
        SiteState.Builder state = sites.get(PageUrls.hostOf(job.getUrl())).state();
        if (state.getErrandsCount() < MAX_DELEGATED_JOBS
                && !state.getErrandsList().contains(job)) {
            state.addErrands(job);
        }
    }

    /** Takes in the result of a job that was delegated to another host, unless it is a repeat or has been given up. */
    public void acceptDelegatedResult(RobotsResult result, long now) {
        sites.find(PageUrls.hostOf(result.getJob().getOrigin())).ifPresent(site -> {
            int origin = robotsCache.indexOf(site, result.getJob().getOrigin());
            if (origin >= 0 && site.state().getOriginsOrBuilder(origin).getAwaitingAnswer()) {
                apply(site, origin, result, now);
            }
        });
    }

    void fetched(LoadedSite site, RobotsResult result, long now) {
        int origin = result.getJob().getRedirects() == 0
                ? robotsCache.indexOf(site, result.getJob().getOrigin())
                : -1;
        if (result.hasRedirect()) {
            effects.sendToOwnerOf(
                    PageUrls.hostOf(result.getRedirect().getUrl()),
                    SchedulerMessage.newBuilder().setRobotsJob(result.getRedirect()));
            if (origin >= 0) {
                robotsCache.redirected(site, origin, now);
            }
        } else if (origin >= 0) {
            apply(site, origin, result, now);
        } else {
            effects.sendToOwnerOf(
                    PageUrls.hostOf(result.getJob().getOrigin()),
                    SchedulerMessage.newBuilder().setRobotsResult(result));
        }
    }

    private void apply(LoadedSite site, int origin, RobotsResult result, long now) {
        if (result.hasRules()) {
            robotsCache.received(site, origin, result.getRules(), now);
            site.inScopeOf().forEach((id, rootSeed) -> offerSitemaps(site, collections.get(id), rootSeed, result));
        } else {
            robotsCache.unreachable(site, origin, now);
            site.counts()
                    .setErrors(site.counts().getErrors() + 1)
                    .setLastError("robots.txt: " + result.getUnreachable())
                    .setLastErrorMs(now);
        }
        if (site.isHeld(now)) {
            reportToCapture(site, origin, result);
        }
    }

    private void reportToCapture(LoadedSite site, int index, RobotsResult result) {
        OriginState origin = site.state().getOrigins(index);
        HeldRobots.Builder robots = HeldRobots.newBuilder()
                .setId(site.state().getHold().getRequest().getId())
                .setResult(result)
                .setFailures(origin.getFailures());
        if (result.hasRules()) {
            robots.getResultBuilder().getRulesBuilder().clearRules();
        }
        effects.put(HoldReplies.robotsKey(origin.getOrigin()), robots.build().toByteString());
    }

    private void offerSitemaps(LoadedSite site, CrawlCollection collection, int rootSeed, RobotsResult result) {
        if (!collection.stillLists(rootSeed)) {
            return;
        }
        List<Link> sitemaps = new ArrayList<>();
        Optional<WebUrl> base = WebUrl.parse(result.getJob().getUrl());
        result.getRules().getSitemapsList().stream()
                .limit(MAX_SITEMAPS)
                .flatMap(sitemap -> base.flatMap(url -> url.resolve(sitemap)).stream())
                .map(url -> canonicalizers.forHost(collection, url.host()).canonical(url))
                .forEach(url -> filters.forHost(collection, url.host())
                        .check(url, 0, PageRole.PAGE_ROLE_SITEMAP)
                        .ifPresentOrElse(
                                refusal -> partitionTotals.refuse(site, collection.id(), refusal.label(), 1),
                                () -> sitemaps.add(Link.newBuilder()
                                        .setUrl(url.toString())
                                        .setRole(PageRole.PAGE_ROLE_SITEMAP)
                                        .setFromRobots(true)
                                        .setCollection(collection.id())
                                        .setRootSeed(rootSeed)
                                        .setLinksVersion(collection.linksVersion())
                                        .build())));
        MessageEnvelope.byHost(sitemaps)
                .forEach(message -> effects.sendToOwnerOf(message.getLinks().getHost(), message.toBuilder()));
    }
}
