package dev.perennial.internal.scheduler.page;

import com.google.common.cache.Cache;
import com.google.common.cache.CacheBuilder;
import com.google.protobuf.ByteString;
import dev.perennial.internal.core.scope.SeedScope;
import dev.perennial.internal.core.url.WebUrl;
import dev.perennial.internal.scheduler.checkpoint.PendingEffects;
import dev.perennial.internal.store.RowKey;
import dev.perennial.internal.store.StoreTable;
import java.util.List;
import java.util.Map;

/**
 * The hosts, domains and prefixes (keys) that a partition's seeds have brought into scope. Only the partition's owner
 * writes the keys, so it can cache them.
 */
public final class ScopeKeys {
    private static final int CACHED = 4_096;

    private final SeedScope scope;
    private final PendingEffects effects;
    private final Cache<String, Boolean> cache =
            CacheBuilder.newBuilder().concurrencyLevel(1).maximumSize(CACHED).build();

    public ScopeKeys(SeedScope scope, PendingEffects effects) {
        this.scope = scope;
        this.effects = effects;
    }

    void include(WebUrl seed) {
        for (String scopeKey : scope.keysOf(seed)) {
            if (!Boolean.TRUE.equals(cache.getIfPresent(scopeKey))) {
                effects.put(keyOf(scopeKey), ByteString.copyFromUtf8("in"));
                cache.put(scopeKey, true);
            }
        }
    }

    /** Reads in one go what {@link #covers} will need for these URLs. */
    void prefetch(List<WebUrl> urls) {
        load(urls.stream()
                .flatMap(url -> scope.keysCovering(url).stream())
                .distinct()
                .limit(CACHED / 2)
                .toList());
    }

    boolean covers(WebUrl url) {
        if (scope.coversAll()) {
            return true;
        }
        List<String> scopeKeys = scope.keysCovering(url);
        return anyStored(scopeKeys) || (load(scopeKeys) && anyStored(scopeKeys));
    }

    private boolean anyStored(List<String> scopeKeys) {
        return scopeKeys.stream().anyMatch(scopeKey -> Boolean.TRUE.equals(cache.getIfPresent(scopeKey)));
    }

    /** Returns whether anything had to be read. */
    private boolean load(List<String> scopeKeys) {
        List<String> unknown = scopeKeys.stream()
                .filter(scopeKey -> cache.getIfPresent(scopeKey) == null)
                .toList();
        Map<RowKey, ByteString> rows =
                effects.getAll(unknown.stream().map(ScopeKeys::keyOf).toList());
        unknown.forEach(scopeKey -> cache.put(scopeKey, rows.containsKey(keyOf(scopeKey))));
        return !unknown.isEmpty();
    }

    private static RowKey keyOf(String scopeKey) {
        return RowKey.of(StoreTable.SCOPES, scopeKey, "mark");
    }
}
