package dev.perennial.internal.runtime;

import dev.perennial.internal.archive.retention.RetentionConfig;
import dev.perennial.internal.archive.retention.RetentionRules;
import dev.perennial.internal.core.collection.CollectionSet;
import dev.perennial.internal.core.collection.CollectionSource;
import dev.perennial.internal.core.collection.CrawlCollection;
import dev.perennial.internal.core.collection.Memberships;
import dev.perennial.internal.core.collection.PerCollection;
import dev.perennial.internal.core.url.PageUrls;
import dev.perennial.internal.store.RowStore;
import dev.perennial.internal.store.views.UrlIndex;
import java.util.List;

/** A page keeps every version that any collection would keep that has it or once had it. */
final class CollectionRetention {
    private CollectionRetention() {}

    static RetentionRules rulesOf(CollectionSource collections, RowStore store) {
        PerCollection<RetentionConfig> configs = new PerCollection<>(RetentionConfig::from);
        UrlIndex known = new UrlIndex(store);
        return new RetentionRules(
                () -> collections.current().existing().stream().anyMatch(collection -> hasLimit(collection, configs)),
                page -> {
                    List<Integer> ids = known.get(PageUrls.hostOf(page.getUrl()), page.getUrl())
                            .map(Memberships::everOf)
                            .orElseGet(() -> Memberships.idsOf(page));
                    CollectionSet all = ids.stream().allMatch(collections.current()::has)
                            ? collections.current()
                            : collections.latest();
                    return RetentionConfig.keepingMost(ids.stream()
                            .map(all::get)
                            .filter(collection -> !collection.isRemoved())
                            .map(collection -> configs.forUrl(collection, page.getUrl()))
                            .toList());
                });
    }

    private static boolean hasLimit(CrawlCollection collection, PerCollection<RetentionConfig> configs) {
        return !configs.of(collection).keepsEverything()
                || collection.definition().getSitesList().stream()
                        .anyMatch(site ->
                                !configs.forHost(collection, site.getHost()).keepsEverything());
    }
}
