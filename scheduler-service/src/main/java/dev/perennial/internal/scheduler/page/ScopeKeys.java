package dev.perennial.internal.scheduler.page;

import com.google.common.cache.Cache;
import com.google.common.cache.CacheBuilder;
import com.google.protobuf.ByteString;
import dev.perennial.internal.core.collection.CollectionScope;
import dev.perennial.internal.core.collection.CrawlCollection;
import dev.perennial.internal.core.url.WebUrl;
import dev.perennial.internal.proto.Membership;
import dev.perennial.internal.proto.PageState;
import dev.perennial.internal.scheduler.checkpoint.PendingEffects;
import dev.perennial.internal.store.RowKey;
import dev.perennial.internal.store.views.CollectionRows;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * The hosts, domains and prefixes (keys) that a partition's seeds have brought into the scope of their collections. Only
 * the partition's owner writes the keys, so it can cache them.
 */
final class ScopeKeys {
    private static final int CACHED = 4_096;

    private final CollectionScope scope = new CollectionScope();
    private final PendingEffects effects;
    private final Cache<String, Optional<ByteString>> cache =
            CacheBuilder.newBuilder().concurrencyLevel(1).maximumSize(CACHED).build();

    ScopeKeys(PendingEffects effects) {
        this.effects = effects;
    }

    /** A key that no listed seed gave outlasts every edit, and so replaces any other. */
    void include(CrawlCollection collection, WebUrl seed, int rootSeed) {
        for (String key : scope.keysOf(collection, seed)) {
            ByteString value = CollectionScope.valueOf(rootSeed);
            boolean stored = rootSeed == 0
                    ? Optional.of(value).equals(cache.getIfPresent(key))
                    : valueOf(key)
                            .filter(former -> CollectionScope.isValid(collection, former))
                            .isPresent();
            if (!stored) {
                effects.put(CollectionRows.scopeKey(key), value);
                cache.put(key, Optional.of(value));
            }
        }
    }

    List<String> keysNeededFor(CrawlCollection collection, WebUrl url, boolean listedSeed) {
        return listedSeed ? scope.keysOf(collection, url) : scope.keysCovering(collection, url);
    }

    /** Reads many keys in one go. */
    void prefetch(Stream<String> keys) {
        List<String> unknown = keys.distinct()
                .filter(key -> cache.getIfPresent(key) == null)
                .limit(CACHED / 2)
                .toList();
        Map<RowKey, ByteString> rows =
                effects.getAll(unknown.stream().map(CollectionRows::scopeKey).toList());
        unknown.forEach(key -> cache.put(key, Optional.ofNullable(rows.get(CollectionRows.scopeKey(key)))));
    }

    boolean covers(CrawlCollection collection, WebUrl url) {
        return scope.covers(collection, url, this::valueOf);
    }

    Optional<Membership> check(CrawlCollection collection, Membership membership, PageState page) {
        return scope.check(collection, membership, page, this::valueOf);
    }

    private Optional<ByteString> valueOf(String key) {
        return cache.asMap().computeIfAbsent(key, unused -> effects.get(CollectionRows.scopeKey(key)));
    }
}
