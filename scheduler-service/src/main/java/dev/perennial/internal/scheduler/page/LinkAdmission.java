package dev.perennial.internal.scheduler.page;

import dev.perennial.internal.core.collection.CrawlCollection;
import dev.perennial.internal.core.collection.Memberships;
import dev.perennial.internal.core.collection.PerCollection;
import dev.perennial.internal.core.scope.RefusalReason;
import dev.perennial.internal.core.scope.ScopeConfig;
import dev.perennial.internal.core.url.WebUrl;
import dev.perennial.internal.policy.CollectionPolicy;
import dev.perennial.internal.policy.CollectionPrices;
import dev.perennial.internal.proto.Hint;
import dev.perennial.internal.proto.KnownUrl;
import dev.perennial.internal.proto.Link;
import dev.perennial.internal.proto.Membership;
import dev.perennial.internal.proto.PageRole;
import dev.perennial.internal.proto.PageState;
import dev.perennial.internal.scheduler.collection.PartitionCollections;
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

        /** The URL from which a seed's scope is taken. */
        WebUrl scopeRoot() {
            return link.getDirectory() ? url.resolve(url.path() + "/").orElse(url) : url;
        }

        /** Given by a person, not reached by a seed's redirect. */
        boolean isDirectSeed() {
            return isSeed() && link.getRedirects() == 0 && !link.getRelisted();
        }
    }

    /** A link to a known page, which brings it into a collection or makes it a seed. */
    private record Amendment(Link link, boolean joins) {}

    private final SiteCache sites;
    private final ScopeKeys scope;
    private final KnownUrls knownUrls;
    private final PageEditor editor;
    private final PartitionTotals partitionTotals;
    private final RobotsCache robotsCache;
    private final PolitenessTimer politeness;
    private final CollectionPolicy policy;
    private final YieldTracker yieldTracker;
    private final PartitionCollections collections;
    private final PerCollection<ScopeConfig> scopes = new PerCollection<>(ScopeConfig::from);
    private final RankingHooks rankHooks;
    private final UrlScreen screen;
    private final HeldUrls held;

    LinkAdmission(
            SiteCache sites,
            ScopeKeys scope,
            KnownUrls knownUrls,
            PageEditor editor,
            PartitionTotals partitionTotals,
            RobotsCache robotsCache,
            PolitenessTimer politeness,
            CollectionPolicy policy,
            YieldTracker yieldTracker,
            PartitionCollections collections,
            RankingHooks rankHooks,
            UrlScreen screen,
            HeldUrls held) {
        this.screen = screen;
        this.held = held;
        this.sites = sites;
        this.scope = scope;
        this.knownUrls = knownUrls;
        this.editor = editor;
        this.partitionTotals = partitionTotals;
        this.robotsCache = robotsCache;
        this.politeness = politeness;
        this.policy = policy;
        this.yieldTracker = yieldTracker;
        this.collections = collections;
        this.rankHooks = rankHooks;
    }

    /** Takes in the links of many hosts, with one batched read each of scope keys, sites and known URLs. */
    public void offer(Map<String, List<Offer>> byHost, CollectionPrices prices, long now) {
        List<Offer> all = byHost.values().stream()
                .flatMap(List::stream)
                .filter(offer -> !collectionOf(offer).isRemoved())
                .toList();
        scope.prefetch(all.stream()
                .flatMap(offer -> scope
                        .keysNeededFor(
                                collectionOf(offer),
                                offer.url(),
                                offer.isSeed() && offer.link().getRootSeed() != 0)
                        .stream()));
        all.stream()
                .filter(Offer::isSeed)
                .forEach(seed -> scope.include(
                        collectionOf(seed), seed.scopeRoot(), seed.link().getRootSeed()));
        Map<String, List<Offer>> wanted = new LinkedHashMap<>();
        byHost.forEach((host, offers) -> {
            List<Offer> kept = new ArrayList<>();
            for (Offer offer : offers) {
                if (isWanted(offer)) {
                    kept.add(offer);
                } else {
                    refuse(null, offer, RefusalReason.OUT_OF_SCOPE);
                }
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
        wanted.forEach((host, offers) -> offer(sites.get(host), offers, prices, now));
    }

    /** Whether a URL is in the scope of all of a page's collections. */
    boolean covers(PageState page, WebUrl url) {
        return Memberships.idsOf(page).stream().allMatch(id -> scope.covers(collections.get(id), url));
    }

    private CrawlCollection collectionOf(Offer offer) {
        return collections.get(offer.link().getCollection());
    }

    private boolean isWanted(Offer offer) {
        Link link = offer.link();
        return !collectionOf(offer).isRemoved()
                && (link.getRole() == PageRole.PAGE_ROLE_REQUISITE
                        || link.getFromRobots()
                        || scope.covers(collectionOf(offer), offer.scopeRoot())
                        || (link.getRole() == PageRole.PAGE_ROLE_SITEMAP
                                && sites.find(offer.url().host())
                                        .filter(site -> site.inScopeOf().containsKey(link.getCollection()))
                                        .isPresent()));
    }

    private void refuse(@Nullable LoadedSite site, Offer offer, RefusalReason reason) {
        partitionTotals.refuse(site, offer.link().getCollection(), reason.label(), 1);
    }

    private void offer(LoadedSite site, List<Offer> offers, CollectionPrices prices, long now) {
        offers.stream().filter(Offer::isDirectSeed).forEach(seed -> reviveForSeed(site, seed.link()));
        if (site.state().getRemoved()) {
            offers.forEach(offer -> refuse(site, offer, RefusalReason.SITE_REMOVED));
            return;
        }
        Map<String, KnownUrl> rows = knownUrls.getAll(
                site, offers.stream().map(offer -> offer.link().getUrl()).toList());
        Map<String, Hint> hints = new LinkedHashMap<>();
        Map<String, List<Amendment>> amendments = new LinkedHashMap<>();
        for (Offer offer : offers) {
            Link link = offer.link();
            KnownUrl row = rows.get(link.getUrl());
            if (row == null || row.getRetired() || (row.getRemoved() && offer.isDirectSeed())) {
                admit(site, offer, row, now).ifPresent(admitted -> rows.put(link.getUrl(), admitted));
                continue;
            }
            if (row.hasHeld()) {
                row = screen.reconsider(site, link, row);
            }
            boolean joins = !row.getRemoved() && !Memberships.idsOf(row).contains(link.getCollection());
            if (joins && isFull(site, offer)) {
                refuse(site, offer, RefusalReason.SITE_FULL);
                continue;
            }
            rows.put(link.getUrl(), rankHooks.onLinkOffered(site, link, joins ? join(site, link, row) : row));
            if (joins || offer.isSeed()) {
                amendments
                        .computeIfAbsent(link.getUrl(), unused -> new ArrayList<>())
                        .add(new Amendment(link, joins));
            } else if (link.hasHint()
                    && !row.getRemoved()
                    && PageEditor.hintedTimeMs(link.getHint(), now) > row.getHintedMs()) {
                hints.put(link.getUrl(), link.getHint());
            }
        }
        if (!hints.isEmpty()) {
            editor.applyHints(site, hints, rows, prices, now);
        }
        amendments.forEach((url, links) -> editor.amend(
                site,
                url,
                page -> {
                    PageState amended = page;
                    for (Amendment amendment : links) {
                        amended = withLink(amended, amendment);
                    }
                    return amended;
                },
                prices,
                now));
    }

    private KnownUrl join(LoadedSite site, Link link, KnownUrl row) {
        List<Integer> ids = new ArrayList<>(Memberships.idsOf(row));
        ids.add(link.getCollection());
        KnownUrl joined = PageMemberships.withCollections(row, ids).build();
        knownUrls.put(site, link.getUrl(), joined);
        countMember(site, link);
        if (row.hasHeld()) {
            // It is counted for all of its collections when it is released.
            site.countMember(link.getCollection(), -1);
        }
        return joined;
    }

    private void countMember(LoadedSite site, Link link) {
        site.countMember(link.getCollection(), 1);
        if (link.getRole() != PageRole.PAGE_ROLE_REQUISITE
                && !link.getFromRobots()
                && site.bringIntoScope(link.getCollection(), link.getRootSeed())) {
            // The sitemaps that robots.txt names were offered only to the collections that the site had then.
            robotsCache.expire(site);
        }
    }

    private boolean isFull(LoadedSite site, Offer offer) {
        return !offer.isSeed()
                && site.pagesOf(offer.link().getCollection())
                                + (site.state().getCollectionPagesCount() == 0 ? site.excludedUrls() : 0)
                        >= scopes.forHost(collectionOf(offer), site.host()).maxPagesPerSite();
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
        if (isFull(site, offer) || !robotsCache.register(site, offer.url().origin())) {
            refuse(site, offer, RefusalReason.SITE_FULL);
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
                .setReferrer(link.getReferrer())
                .setShelf(knownUrls.assignShard(site, link.getUrl()))
                .build();
        PageState member = Memberships.with(
                link.hasTrace() ? fresh.toBuilder().setTrace(link.getTrace()).build() : fresh,
                List.of(PageMemberships.of(link)));
        UrlScreen.Verdict verdict = screen.screen(site, policy.of(member).admit(member, link.getHint(), now));
        if (verdict.dropped()) {
            refuse(site, offer, RefusalReason.TRAP);
            return Optional.empty();
        }
        PageState page = verdict.rule() < 0 ? yieldTracker.admitted(site, link, verdict.page()) : verdict.page();
        KnownUrl.Builder row = KnownUrl.newBuilder()
                .setRootSeed(link.getRootSeed())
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
        if (removed != null) {
            row.addAllFormerCollections(PageMemberships.withCollections(removed, List.of(link.getCollection()))
                    .getFormerCollectionsList());
        }
        if (link.getCollection() != CrawlCollection.DEFAULT_ID) {
            row.addCollections(link.getCollection());
        }
        if (removed != null && removed.hasStanding()) {
            row.setStanding(removed.getStanding());
        }
        countMember(site, link);
        if (verdict.rule() >= 0) {
            return Optional.of(held.hold(site, row.build(), page, verdict.rule()));
        }
        // The sooner these are answered, the less is wasted.
        boolean urgent = link.getTrace().getProbe() || link.getTrace().getVerifies() != 0;
        if (!urgent && rankHooks.mustWaitForRank(link)) {
            return Optional.of(rankHooks.enqueueByRank(site, link, row.build(), page));
        }
        knownUrls.put(site, link.getUrl(), row.build());
        partitionTotals.add(site, page);
        site.add(urgent ? SiteQueue.RETURNED : SiteQueue.NEW, page);
        return Optional.of(rankHooks.onLinkOffered(site, link, row.build()));
    }

    /** The page once the link's collection has it, or has it as a seed. */
    private static PageState withLink(PageState page, Amendment amendment) {
        Link link = amendment.link();
        List<Membership> memberships = new ArrayList<>(Memberships.of(page));
        int index = Memberships.idsOf(page).indexOf(link.getCollection());
        boolean seed = link.getRole() == PageRole.PAGE_ROLE_SEED;
        if (index < 0 || amendment.joins()) {
            // The state of a page that was never visited is made from its row, which has the collection already.
            memberships.removeIf(one -> one.getCollection() == link.getCollection());
            memberships.add(PageMemberships.of(link).toBuilder()
                    .setNeedsLinks(true)
                    .setNeedsEvent(true)
                    .build());
        } else if (seed) {
            Membership former = memberships.get(index);
            memberships.set(
                    index,
                    former.toBuilder()
                            .setSeed(true)
                            .setDepth(0)
                            .setRootSeed(former.getSeed() && former.getRootSeed() == 0 ? 0 : link.getRootSeed())
                            .build());
        }
        PageState.Builder edited = page.toBuilder();
        if (seed) {
            edited.setRole(PageRole.PAGE_ROLE_SEED).setDepth(0);
        }
        if (seed && link.getWeight() != 0) {
            edited.setWeight(link.getWeight()).clearWeightByRule();
        }
        if (seed && link.getFixedIntervalMs() != 0) {
            edited.setFixedIntervalMs(link.getFixedIntervalMs()).clearIntervalByRule();
        }
        return Memberships.with(edited.build(), memberships);
    }
}
