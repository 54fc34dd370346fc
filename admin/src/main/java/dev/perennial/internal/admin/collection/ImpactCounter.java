package dev.perennial.internal.admin.collection;

import com.google.common.cache.Cache;
import com.google.common.cache.CacheBuilder;
import com.google.common.collect.Iterators;
import com.google.common.collect.Maps;
import com.google.protobuf.ByteString;
import dev.perennial.internal.admin.selection.CollectionSelection;
import dev.perennial.internal.archive.index.VersionIndex;
import dev.perennial.internal.core.collection.CollectionFlags;
import dev.perennial.internal.core.collection.CollectionScope;
import dev.perennial.internal.core.collection.CrawlCollection;
import dev.perennial.internal.core.collection.Memberships;
import dev.perennial.internal.core.collection.PerCollection;
import dev.perennial.internal.core.settings.Setting;
import dev.perennial.internal.core.url.WebUrl;
import dev.perennial.internal.policy.PolicySettings;
import dev.perennial.internal.policy.RevisitConfig;
import dev.perennial.internal.policy.RevisitPolicy;
import dev.perennial.internal.proto.KnownUrl;
import dev.perennial.internal.proto.LatestVisit;
import dev.perennial.internal.proto.PageState;
import dev.perennial.internal.proto.Presence;
import dev.perennial.internal.proto.SiteStatus;
import dev.perennial.internal.store.RowStore;
import dev.perennial.internal.store.views.CollectionRows;
import dev.perennial.internal.store.views.SiteDirectory;
import dev.perennial.internal.store.views.UrlIndex;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/** Works out an {@link EditImpact} by the schedulers' own rules, reading every URL of the collection's sites. */
final class ImpactCounter {
    private static final int BATCH = 500;
    /** These reach only the pages whose URLs they match. */
    private static final Set<Setting<?>> BY_PATTERN = Set.of(PolicySettings.WEIGHTS, PolicySettings.INTERVALS);

    private final RowStore store;
    private final CrawlCollection before;
    private final CrawlCollection after;
    private final List<Setting<?>> otherSettings;
    private final CollectionScope scope = new CollectionScope();
    private final CollectionScope.StoredKeys keys;
    private final PerCollection<RevisitPolicy> policies =
            new PerCollection<>(settings -> new RevisitPolicy(RevisitConfig.from(settings)));
    private long pages;
    private long touched;
    private long retired;
    private long reread;
    private long resettled;

    ImpactCounter(RowStore store, CollectionFlags flags, CrawlCollection before, CrawlCollection after) {
        this.store = store;
        this.before = before;
        this.after = after;
        otherSettings = flags.all().stream()
                .filter(setting -> !BY_PATTERN.contains(setting) && !CollectionEditor.decidesLinks(setting.name()))
                .toList();
        keys = keysOf(store, after);
    }

    /** The stored scope keys, and those that the collection's listed seeds are about to store. */
    static CollectionScope.StoredKeys keysOf(RowStore store, CrawlCollection collection) {
        CollectionScope scope = new CollectionScope();
        Set<String> listed = collection.seeds(0).stream()
                .flatMap(seed ->
                        scope.keysOf(collection, WebUrl.parse(seed.getUrl()).orElseThrow()).stream())
                .collect(Collectors.toSet());
        Cache<String, Optional<ByteString>> read =
                CacheBuilder.newBuilder().maximumSize(4_096).build();
        return key -> listed.contains(key)
                ? Optional.of(CollectionScope.UNLISTED)
                : read.asMap().computeIfAbsent(key, new CollectionRows(store)::scopeValue);
    }

    EditImpact count() {
        new SiteDirectory(store)
                .all()
                .filter(site ->
                        !site.getRemoved() && CollectionSelection.idsOf(site).contains(before.id()))
                .forEach(this::countSite);
        return new EditImpact(pages, touched, retired, reread, resettled);
    }

    private void countSite(SiteStatus site) {
        boolean allResettled =
                before.definition().getPaused() != after.definition().getPaused()
                        || otherSettings.stream()
                                .anyMatch(setting -> !before.valuesOf(setting, site.getHost())
                                        .equals(after.valuesOf(setting, site.getHost())));
        UrlIndex known = new UrlIndex(store);
        Iterators.partition(known.urlsOf(site.getHost()), BATCH).forEachRemaining(urls -> {
            Map<String, KnownUrl> rows = known.getAll(urls);
            Map<String, KnownUrl> members = Maps.filterValues(
                    rows,
                    row -> row.getSiteEra() == site.getEra()
                            && Memberships.idsOf(row).contains(before.id()));
            Map<String, LatestVisit> latest = new VersionIndex(store).latest(members.keySet());
            members.forEach((url, row) -> countPage(
                    UrlIndex.current(row, Optional.ofNullable(latest.get(url)).map(LatestVisit::getPage))
                            .orElseGet(() -> Memberships.unvisited(url, row)),
                    allResettled));
        });
    }

    private void countPage(PageState page, boolean allResettled) {
        boolean newRules = after.linksVersion() != before.linksVersion();
        boolean leaves = newRules
                && Memberships.of(page).stream()
                        .filter(membership -> membership.getCollection() == before.id())
                        .noneMatch(membership ->
                                scope.check(after, membership, page, keys).isPresent());
        boolean readAgain = newRules && !leaves && page.getPresence() == Presence.PRESENCE_LIVE;
        boolean otherwise = !leaves
                && (allResettled
                        || !policies.forUrl(before, page.getUrl())
                                .withRules(page)
                                .equals(policies.forUrl(after, page.getUrl()).withRules(page)));
        pages++;
        retired += leaves ? 1 : 0;
        reread += readAgain ? 1 : 0;
        resettled += otherwise ? 1 : 0;
        touched += leaves || readAgain || otherwise ? 1 : 0;
    }
}
