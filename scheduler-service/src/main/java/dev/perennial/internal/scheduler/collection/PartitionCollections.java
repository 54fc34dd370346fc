package dev.perennial.internal.scheduler.collection;

import dev.perennial.internal.core.collection.CollectionSet;
import dev.perennial.internal.core.collection.CollectionSource;
import dev.perennial.internal.core.collection.CrawlCollection;
import java.util.function.Supplier;

/** The collections as one step of a partition sees them. They change only between steps, or to take in a new one. */
public final class PartitionCollections implements Supplier<CollectionSet> {
    private final CollectionSource source;
    private CollectionSet collections;

    public PartitionCollections(CollectionSource source) {
        this.source = source;
        // What is stored may name a collection that a former owner heard of a moment ago.
        collections = source.latest();
    }

    @Override
    public CollectionSet get() {
        return collections;
    }

    public CrawlCollection get(int id) {
        return collections.get(id);
    }

    /** Returns whether they have changed. */
    public boolean refresh(int highestIdInMessages) {
        CollectionSet next = collections.has(highestIdInMessages) ? source.current() : source.latest();
        boolean changed = next.revision() != collections.revision();
        collections = next;
        return changed;
    }
}
