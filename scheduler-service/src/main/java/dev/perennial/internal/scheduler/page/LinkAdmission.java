package dev.perennial.internal.scheduler.page;

import dev.perennial.internal.core.scope.RefusalReason;
import dev.perennial.internal.core.url.WebUrl;
import dev.perennial.internal.policy.FetchPrice;
import dev.perennial.internal.policy.RevisitPolicy;
import dev.perennial.internal.proto.Hint;
import dev.perennial.internal.proto.KnownUrl;
import dev.perennial.internal.proto.Link;
import dev.perennial.internal.proto.PageRole;
import dev.perennial.internal.proto.PageState;
import dev.perennial.internal.scheduler.site.LoadedSite;
import dev.perennial.internal.scheduler.site.PartitionTotals;
import dev.perennial.internal.scheduler.site.PolitenessTimer;
import dev.perennial.internal.scheduler.site.RobotsCache;
import dev.perennial.internal.scheduler.site.SiteCache;
import dev.perennial.internal.scheduler.site.SiteQueue;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Decides what becomes of links: each is either new and queued, already known, or refused for a counted reason. */
public final class LinkAdmission {
    /** A link whose URL has been parsed and found to be of the host that it was sent for. */
    public record Offer(Link link, WebUrl url) {
        boolean isSeed() {
            return link.getRole() == PageRole.PAGE_ROLE_SEED;
        }

        /** Given by a person, not reached by a seed's redirect. */
        boolean isDirectSeed() {
            return isSeed() && link.getRedirects() == 0;
        }
    }

    private final SiteCache sites;
    private final ScopeKeys scope;
    private final KnownUrls knownUrls;
    private final PageEditor editor;
    private final PartitionTotals partitionTotals;
    private final RobotsCache robotsCache;
    private final PolitenessTimer politeness;
    private final RevisitPolicy policy;
    private final YieldTracker yieldTracker;
    private final int maxPagesPerSite;
    private final RankingHooks rankHooks;

    public LinkAdmission(
            SiteCache sites,
            ScopeKeys scope,
            KnownUrls knownUrls,
            PageEditor editor,
            PartitionTotals partitionTotals,
            RobotsCache robotsCache,
            PolitenessTimer politeness,
            RevisitPolicy policy,
            YieldTracker yieldTracker,
            int maxPagesPerSite,
            RankingHooks rankHooks) {
        this.sites = sites;
        this.scope = scope;
        this.knownUrls = knownUrls;
        this.editor = editor;
        this.partitionTotals = partitionTotals;
        this.robotsCache = robotsCache;
        this.politeness = politeness;
        this.policy = policy;
        this.yieldTracker = yieldTracker;
        this.maxPagesPerSite = maxPagesPerSite;
        this.rankHooks = rankHooks;
    }

    /** Takes in the links of many hosts, with one batched read each of scope keys, sites and known URLs. */
    public void offer(Map<String, List<Offer>> byHost, FetchPrice price, long now) {
        List<Offer> all = byHost.values().stream().flatMap(List::stream).toList();
        all.stream().filter(Offer::isSeed).forEach(seed -> scope.include(seed.url()));
        scope.prefetch(all.stream().map(Offer::url).toList());
        Map<String, List<Offer>> wanted = new LinkedHashMap<>();
        byHost.forEach((host, offers) -> {
            List<Offer> kept = offers.stream().filter(this::isWanted).toList();
            if (kept.size() < offers.size()) {
                partitionTotals.refuse(null, RefusalReason.OUT_OF_SCOPE.label(), offers.size() - kept.size());
            }
            if (!kept.isEmpty()) {
                wanted.put(host, kept);
            }
        });
        sites.prefetch(wanted.keySet());
        knownUrls.prefetch(wanted.values().stream()
                .flatMap(List::stream)
                .map(offer -> offer.link().getUrl())
                .toList());
        wanted.forEach((host, offers) -> offer(sites.get(host), offers, price, now));
    }

    private boolean isWanted(Offer offer) {
        Link link = offer.link();
        return link.getRole() == PageRole.PAGE_ROLE_REQUISITE
                || link.getFromRobots()
                || scope.covers(offer.url())
                || (link.getRole() == PageRole.PAGE_ROLE_SITEMAP
                        && sites.find(offer.url().host())
                                .filter(site -> site.state().getInScope())
                                .isPresent());
    }

    private void offer(LoadedSite site, List<Offer> offers, FetchPrice price, long now) {
        offers.stream().filter(Offer::isDirectSeed).forEach(seed -> reviveForSeed(site, seed.link()));
        if (site.state().getRemoved()) {
            partitionTotals.refuse(site, RefusalReason.SITE_REMOVED.label(), offers.size());
            return;
        }
        Map<String, KnownUrl> rows = knownUrls.getAll(
                site, offers.stream().map(offer -> offer.link().getUrl()).toList());
        Map<String, Hint> hints = new LinkedHashMap<>();
        List<Link> repeatedSeeds = new ArrayList<>();
        for (Offer offer : offers) {
            Link link = offer.link();
            KnownUrl row = rows.get(link.getUrl());
            if (row == null || (row.getRemoved() && offer.isDirectSeed())) {
                admit(site, offer, row, now).ifPresent(admitted -> rows.put(link.getUrl(), admitted));
                continue;
            }
            rows.put(link.getUrl(), rankHooks.onLinkOffered(site, link, row));
            if (offer.isSeed()) {
                repeatedSeeds.add(link);
            } else if (link.hasHint()
                    && !row.getRemoved()
                    && PageEditor.hintedTimeMs(link.getHint(), now) > row.getHintedMs()) {
                hints.put(link.getUrl(), link.getHint());
            }
        }
        if (!hints.isEmpty()) {
            editor.applyHints(site, hints, rows, price, now);
        }
        repeatedSeeds.forEach(seed -> editor.amend(site, seed.getUrl(), page -> asSeed(page, seed), price, now));
    }

    private void reviveForSeed(LoadedSite site, Link seed) {
        site.state().setRemoved(false);
        if (seed.getFromOperator()) {
            site.state().setPrivateAllowed(true);
            politeness.clearBackoff(site);
            robotsCache.clearBackoff(site);
        }
    }

    private Optional<KnownUrl> admit(LoadedSite site, Offer offer, @Nullable KnownUrl removed, long now) {
        boolean full = site.pages() + site.excludedUrls() >= maxPagesPerSite && !offer.isSeed();
        if (full || !robotsCache.register(site, offer.url().origin())) {
            partitionTotals.refuse(site, RefusalReason.SITE_FULL.label(), 1);
            return Optional.empty();
        }
        Link link = offer.link();
        long generation =
                removed == null ? Integer.toUnsignedLong(site.era()) << Integer.SIZE : removed.getMinGeneration();
        PageState fresh = PageState.newBuilder()
                .setUrl(link.getUrl())
                .setGeneration(generation)
                .setDepth(link.getDepth())
                .setRole(link.getRole())
                .setWeight(link.getWeight())
                .setFixedIntervalMs(link.getFixedIntervalMs())
                .setRedirects(link.getRedirects())
                .setChain(link.getChain())
                .setShelf(knownUrls.assignShard(site, link.getUrl()))
                .build();
        PageState page = yieldTracker.admitted(site, link, policy.admit(fresh, link.getHint(), now));
        KnownUrl.Builder row = KnownUrl.newBuilder()
                .setDiscoveredMs(now)
                .setShelf(page.getShelf())
                .setDepth(link.getDepth())
                .setRole(link.getRole())
                .setSiteEra(site.era())
                .setMinGeneration(generation)
                .setLatestFromGeneration(generation)
                .setHintedMs(link.hasHint() ? PageEditor.hintedTimeMs(link.getHint(), now) : 0);
        if (link.getWeight() != 0 || link.getFixedIntervalMs() != 0) {
            row.setFiled(page);
        }
        if (removed != null && removed.hasStanding()) {
            row.setStanding(removed.getStanding());
        }
        if (link.getRole() != PageRole.PAGE_ROLE_REQUISITE && !link.getFromRobots()) {
            site.state().setInScope(true);
        }
        if (rankHooks.mustWaitForRank(link)) {
            return Optional.of(rankHooks.enqueueByRank(site, link, row.build(), page));
        }
        knownUrls.put(site, link.getUrl(), row.build());
        partitionTotals.add(site, page);
        site.add(SiteQueue.NEW, page);
        return Optional.of(rankHooks.onLinkOffered(site, link, row.build()));
    }

    private static PageState asSeed(PageState page, Link seed) {
        PageState.Builder edited =
                page.toBuilder().setRole(PageRole.PAGE_ROLE_SEED).setDepth(0);
        if (seed.getWeight() != 0) {
            edited.setWeight(seed.getWeight());
        }
        if (seed.getFixedIntervalMs() != 0) {
            edited.setFixedIntervalMs(seed.getFixedIntervalMs());
        }
        return edited.build();
    }
}
