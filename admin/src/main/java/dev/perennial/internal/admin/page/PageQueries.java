package dev.perennial.internal.admin.page;

import com.google.common.base.Strings;
import dev.perennial.internal.admin.site.SiteQueries;
import dev.perennial.internal.archive.index.ArchivedUrls;
import dev.perennial.internal.archive.index.VersionIndex;
import dev.perennial.internal.core.InputException;
import dev.perennial.internal.core.format.Timestamps;
import dev.perennial.internal.core.scope.LinkFilter;
import dev.perennial.internal.core.scope.ScopeConfig;
import dev.perennial.internal.core.seed.SeedCodec;
import dev.perennial.internal.core.url.PageUrls;
import dev.perennial.internal.core.url.UrlCanonicalizer;
import dev.perennial.internal.core.url.UrlConfig;
import dev.perennial.internal.core.url.WebUrl;
import dev.perennial.internal.proto.KnownUrl;
import dev.perennial.internal.proto.LatestVisit;
import dev.perennial.internal.proto.PageRole;
import dev.perennial.internal.proto.PageState;
import dev.perennial.internal.proto.QueriesVersion;
import dev.perennial.internal.proto.SiteStatus;
import dev.perennial.internal.proto.Visit;
import dev.perennial.internal.store.RowStore;
import dev.perennial.internal.store.views.SiteDirectory;
import dev.perennial.internal.store.views.StoredQueries;
import dev.perennial.internal.store.views.UrlIndex;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Looks pages up by the URLs that people type, and lists those of a site. */
public final class PageQueries {
    /** Goes on from the cursor, which is absent at the end. */
    public record Listing(List<PageView> pages, @Nullable String cursor) {}

    private final RowStore store;
    private final VersionIndex index;
    private final SiteDirectory sites;
    private final UrlCanonicalizer canonicalizer;
    private final LinkFilter filter;

    public PageQueries(RowStore store, UrlConfig urls, ScopeConfig scope) {
        this.store = store;
        this.index = new VersionIndex(store);
        this.sites = new SiteDirectory(store);
        this.canonicalizer = new UrlCanonicalizer(urls);
        this.filter = new LinkFilter(scope);
    }

    public String canonical(String typed) {
        return SeedCodec.parse(typed, "", "", canonicalizer).getUrl();
    }

    /** The URL under which the visits to a typed URL are indexed: its own, or that of the page that redirects to it. */
    String indexedUrl(String typed) {
        String url = canonical(typed);
        return index.latest(url).isPresent() ? url : index.redirectSource(url).orElse(url);
    }

    public PageView explain(String typed) {
        PageView page = explain(List.of(canonical(typed))).get(0);
        return page.state() == PageView.State.UNKNOWN
                ? explain(List.of(indexedUrl(typed))).get(0)
                : page;
    }

    /** The archived pages of a site, those found early before those found late. The cursor is one of them. */
    public Listing ofSite(String site, String cursor, int limit) {
        String host = SiteQueries.hostOf(site);
        if (!cursor.isEmpty()
                && WebUrl.parse(cursor).filter(url -> url.host().equals(host)).isEmpty()) {
            throw new InputException("the cursor is not from a listing of " + host);
        }
        ArchivedUrls archived = new ArchivedUrls(store);
        List<String> urls = (cursor.isEmpty() ? archived.ofSite(host) : archived.from(canonical(cursor)))
                .limit(limit + 1L)
                .toList();
        return urls.size() > limit
                ? new Listing(explain(urls.subList(0, limit)), urls.get(limit))
                : new Listing(explain(urls), null);
    }

    /** Takes canonical URLs of one site. */
    private List<PageView> explain(List<String> urls) {
        if (urls.isEmpty()) {
            return List.of();
        }
        Optional<SiteStatus> site = sites.get(PageUrls.hostOf(urls.get(0)));
        QueriesVersion queries = new StoredQueries(store).version();
        Map<String, LatestVisit> latest = index.latest(urls);
        Map<String, KnownUrl> known = new UrlIndex(store).getAll(urls);
        return urls.stream()
                .map(url -> pageOf(
                        url,
                        queries,
                        new PageFacts(
                                site.orElse(SiteStatus.getDefaultInstance()),
                                Optional.ofNullable(known.get(url)),
                                Optional.ofNullable(latest.get(url)))))
                .toList();
    }

    private PageView pageOf(String url, QueriesVersion queries, PageFacts facts) {
        PageFacts.Verdict verdict =
                facts.verdict(() -> filter.explain(WebUrl.parse(url).orElseThrow(), 0, PageRole.PAGE_ROLE_PAGE));
        Optional<PageState> page = facts.current();
        Optional<LatestVisit> latest = facts.latest();
        return new PageView(
                url,
                PageUrls.hostOf(url),
                verdict.state(),
                verdict.explanation(),
                Strings.emptyToNull(latest.map(LatestVisit::getTitle).orElse("")),
                Timestamps.orNull(facts.known().map(KnownUrl::getDiscoveredMs).orElse(0L)),
                page.map(PageState::getRole).orElse(null),
                page.map(PageState::getDepth).orElse(null),
                page.map(state -> state.getWeight() == 0 ? 1 : state.getWeight())
                        .orElse(null),
                latest.map(visit -> PageVisit.of(
                                url,
                                Visit.newBuilder().setFetch(visit.getFetch()).build()))
                        .orElse(null),
                verdict.state().isScheduled() ? Timestamps.orNull(facts.nextVisitMs()) : null,
                latest.map(LatestVisit::getChangesPerDay)
                        .filter(Double::isFinite)
                        .orElse(null),
                page.flatMap(PageView.Yield::of).orElse(null),
                page.filter(state -> verdict.state().isScheduled())
                        .flatMap(state -> SearchRankView.of(queries, state, latest))
                        .orElse(null),
                facts.known()
                        .map(KnownUrl::getStanding)
                        .flatMap(PageView.Importance::of)
                        .orElse(null));
    }
}
