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
 * The hosts, domains and prefixes (marks) that a partition's seeds have brought into scope. Only the partition's owner
 * writes the marks, so it can cache them.
 */
public final class ScopeMarks {
    private static final int CACHED = 4_096;

    private final SeedScope scope;
    private final PendingEffects effects;
    private final Cache<String, Boolean> cache =
            CacheBuilder.newBuilder().concurrencyLevel(1).maximumSize(CACHED).build();

    public ScopeMarks(SeedScope scope, PendingEffects effects) {
        this.scope = scope;
        this.effects = effects;
    }

    void include(WebUrl seed) {
        for (String mark : scope.marksOf(seed)) {
            if (!Boolean.TRUE.equals(cache.getIfPresent(mark))) {
                effects.put(keyOf(mark), ByteString.copyFromUtf8("in"));
                cache.put(mark, true);
            }
        }
    }

    /** Reads in one go what {@link #covers} will need for these URLs. */
    void prefetch(List<WebUrl> urls) {
        load(urls.stream()
                .flatMap(url -> scope.marksCovering(url).stream())
                .distinct()
                .limit(CACHED / 2)
                .toList());
    }

    boolean covers(WebUrl url) {
        if (scope.coversAll()) {
            return true;
        }
        List<String> marks = scope.marksCovering(url);
        return anyStored(marks) || (load(marks) && anyStored(marks));
    }

    private boolean anyStored(List<String> marks) {
        return marks.stream().anyMatch(mark -> Boolean.TRUE.equals(cache.getIfPresent(mark)));
    }

    /** Returns whether anything had to be read. */
    private boolean load(List<String> marks) {
        List<String> unknown =
                marks.stream().filter(mark -> cache.getIfPresent(mark) == null).toList();
        Map<RowKey, ByteString> rows =
                effects.getAll(unknown.stream().map(ScopeMarks::keyOf).toList());
        unknown.forEach(mark -> cache.put(mark, rows.containsKey(keyOf(mark))));
        return !unknown.isEmpty();
    }

    private static RowKey keyOf(String mark) {
        return RowKey.of(StoreTable.SCOPES, mark, "mark");
    }
}
