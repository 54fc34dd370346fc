package dev.perennial.internal.core.collection;

import dev.perennial.internal.core.settings.Settings;
import java.util.function.Supplier;

/**
 * Gives a role the collections. Only schedulers watch for changes. They name their revision in each task, and the other
 * roles follow that, so no role acts on an older one than the scheduler did. Safe for use by several threads.
 */
public interface CollectionSource {
    /** At most a second old, or the last that could be read. */
    CollectionSet current();

    /** Reads the store now. */
    CollectionSet latest();

    /** Reads the store only if it must. */
    CollectionSet atLeast(long revision);

    /** A crawl whose only collection is "default", with these settings. */
    static CollectionSource of(Settings settings) {
        CollectionSet only = CollectionSet.of(CrawlCollection.unstoredDefault(settings));
        return following(() -> only);
    }

    /** For collections that are kept in memory. */
    static CollectionSource following(Supplier<CollectionSet> collections) {
        return new CollectionSource() {
            @Override
            public CollectionSet current() {
                return collections.get();
            }

            @Override
            public CollectionSet latest() {
                return collections.get();
            }

            @Override
            public CollectionSet atLeast(long revision) {
                return collections.get();
            }
        };
    }
}
