package dev.perennial.internal.estimator;

import dev.perennial.internal.core.collection.CollectionSet;
import dev.perennial.internal.proto.ChangeEvent;
import dev.perennial.internal.proto.ChangeKind;
import dev.perennial.internal.proto.Membership;
import dev.perennial.internal.proto.Outcome;
import dev.perennial.internal.proto.PageRole;
import dev.perennial.internal.proto.PageState;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Supplier;

/** The events of one visit. Collections that saw the same share one event, which names them all. */
final class CollectionEvents {
    private final CollectionSet collections;
    private final PageState page;
    private final Map<Integer, ChangeEvent> byCollection = new LinkedHashMap<>();

    CollectionEvents(CollectionSet collections, PageState page) {
        this.collections = collections;
        this.page = page;
    }

    void add(int collection, ChangeEvent event) {
        byCollection.put(collection, event);
    }

    /** What the visit found for any collection. Unspecified if it found nothing. */
    ChangeKind change() {
        return byCollection.values().stream()
                .map(ChangeEvent::getKind)
                .findFirst()
                .orElse(ChangeKind.CHANGE_KIND_UNSPECIFIED);
    }

    /** To a collection that a live page has just joined, it is new whatever the others saw. */
    void announce(Supplier<ChangeEvent> asNew) {
        if (change() != ChangeKind.CHANGE_KIND_NEW) {
            page.getMembershipsList().stream()
                    .filter(Membership::getNeedsEvent)
                    .forEach(joined -> add(joined.getCollection(), asNew.get()));
        }
    }

    void addTo(Outcome.Builder outcome) {
        if (page.getRole() == PageRole.PAGE_ROLE_SITEMAP) {
            // What is new in a sitemap shows as the events of its pages.
            return;
        }
        Map<ChangeEvent, ChangeEvent.Builder> distinct = new LinkedHashMap<>();
        byCollection.forEach((id, event) -> distinct.computeIfAbsent(event, ChangeEvent::toBuilder)
                .addCollections(collections.get(id).name()));
        for (ChangeEvent.Builder event : distinct.values()) {
            if (outcome.hasEvent()) {
                outcome.addMoreEvents(event);
            } else {
                outcome.setEvent(event);
            }
        }
    }
}
