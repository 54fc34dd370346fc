package dev.perennial.internal.scheduler.partition;

import dev.perennial.internal.bus.MessageDelivery;
import dev.perennial.internal.bus.MessageEnvelope;
import dev.perennial.internal.core.collection.CrawlCollection;
import dev.perennial.internal.core.url.WebUrl;
import dev.perennial.internal.policy.CollectionPrices;
import dev.perennial.internal.proto.Link;
import dev.perennial.internal.proto.SchedulerMessage;
import dev.perennial.internal.scheduler.collection.CollectionTotals;
import dev.perennial.internal.scheduler.collection.PartitionCollections;
import dev.perennial.internal.scheduler.page.LinkAdmission;
import dev.perennial.internal.scheduler.site.PartitionTotals;
import dev.perennial.internal.scheduler.site.SiteCache;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Brings a partition in line with the stored collections. Each partition takes its own hosts' listed seeds from there, so
 * whoever edits a collection has only one thing to write, and no seed is lost if it dies.
 */
final class CollectionFollower {
    private final PartitionCollections collections;
    private final CollectionTotals collectionTotals;
    private final PartitionTotals partitionTotals;
    private final SiteCache sites;
    private final LinkAdmission admission;
    private final PartitionPlacement placement;
    private final boolean takesSeeds;

    private boolean everFollowed;

    CollectionFollower(
            PartitionCollections collections,
            CollectionTotals collectionTotals,
            PartitionTotals partitionTotals,
            SiteCache sites,
            LinkAdmission admission,
            PartitionPlacement placement,
            boolean takesSeeds) {
        this.collections = collections;
        this.collectionTotals = collectionTotals;
        this.partitionTotals = partitionTotals;
        this.sites = sites;
        this.admission = admission;
        this.placement = placement;
        this.takesSeeds = takesSeeds;
    }

    /** Must come first in a step. The seeds' scope keys are stored before any page is checked against them. */
    void follow(List<MessageDelivery<SchedulerMessage>> deliveries, CollectionPrices prices, long now) {
        int highestId = deliveries.stream()
                .flatMap(delivery -> delivery.message().getLinks().getLinksList().stream())
                .mapToInt(Link::getCollection)
                .max()
                .orElse(CrawlCollection.DEFAULT_ID);
        boolean changed = collections.refresh(highestId);
        if (!changed && everFollowed) {
            return;
        }
        everFollowed = true;
        collectionTotals.follow(collections.get(), partitionTotals.totals(), partitionTotals::demand);
        // Their delays may have changed.
        List.copyOf(sites.inMemory()).forEach(sites::touch);
        if (takesSeeds) {
            collections.get().existing().forEach(collection -> offerSeeds(collection, prices, now));
        }
    }

    private void offerSeeds(CrawlCollection collection, CollectionPrices prices, long now) {
        if (collection.definition().getSeedsCount() == 0
                || collectionTotals.seededVersion(collection.id()) == collection.linksVersion()) {
            return;
        }
        Map<String, List<LinkAdmission.Offer>> ours = new LinkedHashMap<>();
        for (Link seed : collection.seeds(collectionTotals.seededVersion(collection.id()))) {
            WebUrl url = WebUrl.parse(seed.getUrl()).orElseThrow();
            if (MessageEnvelope.toOwnerOf(url.host(), SchedulerMessage.getDefaultInstance())
                            .partition(placement.partitions())
                    == placement.partition()) {
                ours.computeIfAbsent(url.host(), unused -> new ArrayList<>()).add(new LinkAdmission.Offer(seed, url));
            }
        }
        if (!ours.isEmpty()) {
            admission.offer(ours, prices, now);
            collectionTotals.setSeededVersion(collection.id(), collection.linksVersion());
        }
    }
}
