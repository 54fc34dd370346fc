package dev.perennial.internal.scheduler.page;

import dev.perennial.internal.core.collection.CrawlCollection;
import dev.perennial.internal.core.collection.Memberships;
import dev.perennial.internal.proto.KnownUrl;
import dev.perennial.internal.proto.Link;
import dev.perennial.internal.proto.Membership;
import dev.perennial.internal.proto.PageRole;
import dev.perennial.internal.proto.PageState;
import dev.perennial.internal.proto.Presence;
import dev.perennial.internal.scheduler.collection.PartitionCollections;
import dev.perennial.internal.scheduler.site.LoadedSite;
import dev.perennial.internal.scheduler.site.PartitionTotals;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;

/**
 * Keeps the collections of pages in line with the collections' settings. A page that belongs to none is retired: it
 * keeps its archive, and a link may bring it back. A page whose links may now be wanted is read again from the archive.
 */
public final class PageMemberships {
    private final PartitionCollections collections;
    private final ScopeKeys scope;
    private final KnownUrls knownUrls;
    private final SupersededRecords superseded;
    private final PartitionTotals partitionTotals;
    private final RankingHooks rankHooks;
    private final boolean forCapture;

    /** A scheduler that only captures takes in no seeds, so it cannot tell what is in scope, and checks nothing. */
    PageMemberships(
            PartitionCollections collections,
            ScopeKeys scope,
            KnownUrls knownUrls,
            SupersededRecords superseded,
            PartitionTotals partitionTotals,
            RankingHooks rankHooks,
            boolean forCapture) {
        this.forCapture = forCapture;
        this.collections = collections;
        this.scope = scope;
        this.knownUrls = knownUrls;
        this.superseded = superseded;
        this.partitionTotals = partitionTotals;
        this.rankHooks = rankHooks;
    }

    /** The membership that a link gives. */
    static Membership of(Link link) {
        return Membership.newBuilder()
                .setCollection(link.getCollection())
                .setDepth(link.getDepth())
                .setSeed(link.getRole() == PageRole.PAGE_ROLE_SEED)
                .setRootSeed(link.getRootSeed())
                .setLinksVersion(link.getLinksVersion())
                .build();
    }

    /** Takes live records that have left their queues, and returns those that still belong to a collection. */
    public List<PageState> check(LoadedSite site, List<PageState> pages) {
        List<String> outdated =
                pages.stream().filter(this::isOutdated).map(PageState::getUrl).toList();
        if (outdated.isEmpty() || forCapture) {
            return pages;
        }
        knownUrls.prefetch(outdated);
        return pages.stream()
                .flatMap(page -> (isOutdated(page) ? check(site, page) : Optional.of(page)).stream())
                .toList();
    }

    /** Whether one of its collections lacks the links that it showed at its last visit. */
    static boolean needsLinks(PageState page) {
        return (page.getPresence() == Presence.PRESENCE_LIVE || page.getPresence() == Presence.PRESENCE_MOVED)
                && page.getMembershipsList().stream().anyMatch(Membership::getNeedsLinks);
    }

    private boolean isOutdated(PageState page) {
        if (page.getMembershipsCount() == 0) {
            return collections.get().byDefault().linksVersion() != 0;
        }
        for (Membership membership : page.getMembershipsList()) {
            if (membership.getLinksVersion()
                    < collections.get(membership.getCollection()).linksVersion()) {
                return true;
            }
        }
        return false;
    }

    private Optional<PageState> check(LoadedSite site, PageState page) {
        List<Membership> kept = new ArrayList<>();
        for (Membership membership : Memberships.of(page)) {
            CrawlCollection collection = collections.get(membership.getCollection());
            if (membership.getLinksVersion() >= collection.linksVersion()) {
                kept.add(membership);
            } else {
                scope.check(collection, membership, page)
                        .map(valid -> valid.toBuilder()
                                .setLinksVersion(collection.linksVersion())
                                .setNeedsLinks(!PartitionTotals.isUnfetched(page)))
                        .ifPresent(valid -> kept.add(valid.build()));
            }
        }
        KnownUrl row = knownUrls.get(site, page.getUrl()).orElseThrow();
        List<Integer> ids = kept.stream().map(Membership::getCollection).toList();
        List<Integer> left =
                Memberships.idsOf(row).stream().filter(id -> !ids.contains(id)).toList();
        left.forEach(id -> site.countMember(id, -1));
        if (kept.isEmpty()) {
            retire(site, page, row);
            return Optional.empty();
        }
        PageState checked = Memberships.with(page, kept);
        partitionTotals.replace(site, page, checked);
        if (!left.isEmpty()) {
            knownUrls.put(site, page.getUrl(), withCollections(row, ids).build());
            knownUrls.saveState(site, List.of(checked), 0);
        }
        return Optional.of(checked);
    }

    void retire(LoadedSite site, PageState page, KnownUrl row) {
        partitionTotals.remove(site, page);
        long generation = superseded.nextGeneration(site);
        knownUrls.put(
                site,
                page.getUrl(),
                rankHooks.onPageRemoved(site, page.getUrl(), row).toBuilder()
                        .setRemoved(true)
                        .setRetired(true)
                        .setMinGeneration(generation)
                        .setLatestFromGeneration(generation)
                        .clearFiled()
                        .build());
    }

    /** The row with these collections, which remembers those that it had. */
    static KnownUrl.Builder withCollections(KnownUrl row, List<Integer> ids) {
        Set<Integer> former = new TreeSet<>(row.getFormerCollectionsList());
        former.addAll(Memberships.orDefault(row.getCollectionsList()));
        ids.forEach(former::remove);
        return row.toBuilder()
                .clearCollections()
                .addAllCollections(ids)
                .clearFormerCollections()
                .addAllFormerCollections(former);
    }
}
