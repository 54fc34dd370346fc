package dev.perennial.internal.admin.selection;

import dev.perennial.internal.core.collection.CollectionSet;
import dev.perennial.internal.core.collection.CollectionSource;
import dev.perennial.internal.core.collection.CrawlCollection;
import dev.perennial.internal.core.collection.Memberships;
import dev.perennial.internal.core.url.PageUrls;
import dev.perennial.internal.proto.ChangeEvent;
import dev.perennial.internal.proto.KnownUrl;
import dev.perennial.internal.proto.SiteStatus;
import dev.perennial.internal.store.RowStore;
import dev.perennial.internal.store.views.SiteDirectory;
import dev.perennial.internal.store.views.UrlIndex;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** The whole crawl, or one collection of it. */
public record CollectionSelection(CollectionSource collections, Optional<CrawlCollection> selected) {
    /** That whose rules apply where one must be chosen. */
    public CrawlCollection orDefault() {
        return selected.orElseGet(() -> collections.current().byDefault());
    }

    public Optional<String> name() {
        return selected.map(CrawlCollection::name);
    }

    public boolean includes(SiteStatus site) {
        return selected.isEmpty() || idsOf(site).contains(selected.get().id());
    }

    /** A page that the collection has retired keeps its archive there. */
    public boolean includes(@Nullable KnownUrl row) {
        return selected.isEmpty()
                || (row != null
                        && Memberships.everOf(row).contains(selected.get().id()));
    }

    /** Events go by name, so those from before the collection was made were of an earlier one that was removed. */
    public boolean includes(ChangeEvent event) {
        return selected.isEmpty()
                || (Memberships.namesOf(event).contains(selected.get().name())
                        && event.getTimeMs() >= selected.get().definition().getNameFreeSinceMs());
    }

    /** The names of those among these that exist and may be shown. */
    public List<String> namesOf(List<Integer> ids) {
        CollectionSet all =
                ids.stream().allMatch(collections.current()::has) ? collections.current() : collections.latest();
        return visible(ids.stream()
                .filter(all::has)
                .map(all::get)
                .filter(one -> !one.isRemoved())
                .map(CrawlCollection::name)
                .sorted()
                .toList());
    }

    /** Tells which of the store's URLs are included, with one read each if a collection is selected. */
    public Predicate<String> urlsIn(RowStore store) {
        UrlIndex known = new UrlIndex(store);
        SiteDirectory sites = new SiteDirectory(store);
        // A robots.txt belongs to every collection that has its site.
        return url -> selected.isEmpty()
                || includes(known.get(PageUrls.hostOf(url), url).orElse(null))
                || (url.endsWith("/robots.txt")
                        && sites.get(PageUrls.hostOf(url))
                                .filter(this::includes)
                                .isPresent());
    }

    /** One collection is not told of the others. */
    public List<String> visible(List<String> names) {
        return name().map(own -> names.stream().filter(own::equals).toList()).orElse(names);
    }

    public static List<Integer> idsOf(SiteStatus site) {
        return site.getCollectionPagesCount() == 0 && site.getPages() == 0 && !site.getRemoved() && !site.getPaused()
                ? List.of()
                : Memberships.orDefault(List.copyOf(site.getCollectionPagesMap().keySet()));
    }
}
