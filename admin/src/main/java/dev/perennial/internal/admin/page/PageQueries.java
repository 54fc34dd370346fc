package dev.perennial.internal.admin.page;

import com.google.common.base.Strings;
import dev.perennial.internal.admin.selection.CollectionSelection;
import dev.perennial.internal.admin.site.SiteQueries;
import dev.perennial.internal.archive.index.ArchivedUrls;
import dev.perennial.internal.archive.index.VersionIndex;
import dev.perennial.internal.core.InputException;
import dev.perennial.internal.core.NotFoundException;
import dev.perennial.internal.core.collection.CollectionScope;
import dev.perennial.internal.core.collection.CollectionSet;
import dev.perennial.internal.core.collection.CrawlCollection;
import dev.perennial.internal.core.collection.Memberships;
import dev.perennial.internal.core.collection.PerCollection;
import dev.perennial.internal.core.format.JsonOutput;
import dev.perennial.internal.core.format.Timestamps;
import dev.perennial.internal.core.scope.LinkFilter;
import dev.perennial.internal.core.scope.ScopeConfig;
import dev.perennial.internal.core.seed.SeedCodec;
import dev.perennial.internal.core.url.PageUrls;
import dev.perennial.internal.core.url.UrlCanonicalizer;
import dev.perennial.internal.core.url.UrlConfig;
import dev.perennial.internal.core.url.WebUrl;
import dev.perennial.internal.proto.Fetch;
import dev.perennial.internal.proto.Held;
import dev.perennial.internal.proto.KnownUrl;
import dev.perennial.internal.proto.LatestVisit;
import dev.perennial.internal.proto.PageRole;
import dev.perennial.internal.proto.PageState;
import dev.perennial.internal.proto.PurgeMark;
import dev.perennial.internal.proto.QueriesVersion;
import dev.perennial.internal.proto.SiteStatus;
import dev.perennial.internal.proto.Visit;
import dev.perennial.internal.proto.VisitStatus;
import dev.perennial.internal.store.RowStore;
import dev.perennial.internal.store.views.CollectionRows;
import dev.perennial.internal.store.views.PurgeMarks;
import dev.perennial.internal.store.views.SiteDirectory;
import dev.perennial.internal.store.views.StoredQueries;
import dev.perennial.internal.store.views.UrlIndex;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Looks pages up by the URLs that people type, and lists those of a site. */
public final class PageQueries {
    /** Goes on from the cursor, which is absent at the end. */
    public record Listing(List<PageView> pages, @Nullable String cursor) {}

    private final RowStore store;
    private final VersionIndex index;
    private final SiteDirectory sites;
    private final CollectionSelection selection;
    private final Predicate<String> selected;
    private final PerCollection<UrlCanonicalizer> canonicalizers =
            new PerCollection<>(settings -> new UrlCanonicalizer(UrlConfig.from(settings)));
    private final PerCollection<LinkFilter> filters =
            new PerCollection<>(settings -> new LinkFilter(ScopeConfig.from(settings)));

    public PageQueries(RowStore store, CollectionSelection selection) {
        this.store = store;
        this.index = new VersionIndex(store);
        this.sites = new SiteDirectory(store);
        this.selection = selection;
        selected = selection.urlsIn(store);
    }

    /** By the rules of the selected collection. With none selected, by those of the first that knows the URL. */
    public String canonical(String typed) {
        WebUrl url = WebUrl.parse(SeedCodec.parse(typed, "", "", UrlCanonicalizer.KEEPING_PARAMETERS)
                        .getUrl())
                .orElseThrow();
        Function<CrawlCollection, String> form = collection ->
                canonicalizers.forHost(collection, url.host()).canonical(url).toString();
        String usual = form.apply(selection.orDefault());
        CollectionSet all = selection.collections().current();
        if (selection.selected().isPresent() || !all.hasSeveral()) {
            return usual;
        }
        UrlIndex known = new UrlIndex(store);
        return Stream.concat(Stream.of(usual), all.existing().stream().map(form))
                .distinct()
                .filter(one -> known.get(PageUrls.hostOf(one), one).isPresent())
                .findFirst()
                .orElse(usual);
    }

    /** The URL under which the visits to a typed URL are indexed: its own, or that of the page at the other end of its redirect. */
    String indexedUrl(String typed) {
        String url = anyIndexedUrl(typed);
        if (!selected.test(url)) {
            throw new NotFoundException(
                    "the collection " + selection.orDefault().name() + " has no page " + canonical(typed));
        }
        return url;
    }

    private String anyIndexedUrl(String typed) {
        String url = canonical(typed);
        Held alias = new UrlIndex(store)
                .get(PageUrls.hostOf(url), url)
                .map(KnownUrl::getHeld)
                .orElse(Held.getDefaultInstance());
        if (alias.getReason() == Held.Reason.REASON_REDIRECT
                && index.latest(alias.getOriginal()).isPresent()) {
            return alias.getOriginal();
        }
        return index.latest(url).isPresent() ? url : index.redirectSource(url).orElse(url);
    }

    public PageView explain(String typed) {
        PageView page = explain(List.of(canonical(typed))).get(0);
        return page.state() == PageView.State.UNKNOWN && selected.test(anyIndexedUrl(typed))
                ? explain(List.of(anyIndexedUrl(typed))).get(0)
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
                .filter(selected)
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
        Map<String, LatestVisit> latest = new HashMap<>(index.latest(urls));
        if (urls.size() == 1) {
            latest.replaceAll(this::withDetailOfVersion);
        }
        Map<String, KnownUrl> known = new UrlIndex(store).getAll(urls);
        Map<String, PurgeMark> purged = new PurgeMarks(store).getAll(urls);
        return urls.stream()
                .map(url -> !selection.includes(known.get(url))
                        ? pageOf(
                                url,
                                queries,
                                new PageFacts(SiteStatus.getDefaultInstance(), Optional.empty(), Optional.empty()))
                        : isPurged(purged.get(url), known.get(url))
                                ? PageView.purged(url)
                                : pageOf(
                                        url,
                                        queries,
                                        new PageFacts(
                                                site.orElse(SiteStatus.getDefaultInstance()),
                                                Optional.ofNullable(known.get(url))
                                                        .map(this::asSelected),
                                                Optional.ofNullable(latest.get(url)))))
                .toList();
    }

    /** Why a version could not be read still holds at the visits that find it unchanged. */
    private LatestVisit withDetailOfVersion(String url, LatestVisit visit) {
        VisitStatus status = visit.getFetch().getStatus();
        LatestVisit.Builder detailed = visit.toBuilder();
        if (status == VisitStatus.VISIT_STATUS_IDENTICAL || status == VisitStatus.VISIT_STATUS_NOT_MODIFIED) {
            index.versions(url, Long.MAX_VALUE)
                    .findFirst()
                    .map(Visit::getFetch)
                    .filter(fetch -> fetch.getStatus() == VisitStatus.VISIT_STATUS_CONTENT)
                    .ifPresent(fetch -> detailed.getFetchBuilder().setDetail(fetch.getDetail()));
        }
        return detailed.build();
    }

    /** A page that only other collections still have is removed from the selected one. */
    private KnownUrl asSelected(KnownUrl row) {
        return selection
                        .selected()
                        .filter(one -> !Memberships.idsOf(row).contains(one.id()))
                        .isPresent()
                ? row.toBuilder().setRemoved(true).build()
                : row;
    }

    /** A seed that brings a page back gives it a new row. */
    private static boolean isPurged(@Nullable PurgeMark mark, @Nullable KnownUrl row) {
        return mark != null && row != null && row.getDiscoveredMs() <= mark.getUntilMs();
    }

    private PageView pageOf(String url, QueriesVersion queries, PageFacts facts) {
        PageFacts.Verdict verdict = facts.verdict(
                () -> filters.forUrl(selection.orDefault(), url)
                        .explain(WebUrl.parse(url).orElseThrow(), 0, PageRole.PAGE_ROLE_PAGE),
                () -> outOfScope(url));
        Optional<PageState> page = facts.current();
        Optional<LatestVisit> latest = facts.latest();
        return new PageView(
                url,
                PageUrls.hostOf(url),
                selection.namesOf(facts.known().map(Memberships::idsOf).orElse(List.of())),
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
                                Visit.newBuilder().setFetch(visit.getFetch()).build(),
                                Optional.empty()))
                        .orElse(null),
                verdict.state().isScheduled() ? Timestamps.orNull(facts.nextVisitMs()) : null,
                latest.map(LatestVisit::getChangesPerDay)
                        .filter(Double::isFinite)
                        .orElse(null),
                page.map(PageState::getMarkedNoiseCount)
                        .filter(count -> count > 0)
                        .orElse(null),
                page.flatMap(PageView.Yield::of).orElse(null),
                page.filter(state -> verdict.state().isScheduled())
                        .flatMap(state -> SearchRankView.of(queries, state, latest))
                        .orElse(null),
                facts.known()
                        .map(KnownUrl::getStanding)
                        .flatMap(PageView.Importance::of)
                        .orElse(null),
                Strings.emptyToNull(
                        facts.known().map(row -> row.getHeld().getOriginal()).orElse("")),
                facts.known()
                        .<List<String>>map(KnownUrl::getAliasesList)
                        .filter(aliases -> !aliases.isEmpty())
                        .orElse(null),
                facts.rule().orElse(null),
                latest.flatMap(visit -> forbiddingRobots(url, visit.getFetch())).orElse(null));
    }

    private Optional<PageView.ArchivedRobots> forbiddingRobots(String url, Fetch fetch) {
        if (fetch.getStatus() != VisitStatus.VISIT_STATUS_ROBOTS_DENIED) {
            return Optional.empty();
        }
        String robots = WebUrl.parse(url).orElseThrow().origin() + "/robots.txt";
        return index.versions(robots, fetch.getTimeMs())
                .filter(Visit::hasContent)
                .findFirst()
                .map(version -> new PageView.ArchivedRobots(
                        robots, Instant.ofEpochMilli(version.getFetch().getTimeMs())));
    }

    private Optional<String> outOfScope(String url) {
        CrawlCollection collection = selection.orDefault();
        boolean decides = selection.selected().isPresent()
                || !selection.collections().current().hasSeveral();
        return decides
                        && !new CollectionScope()
                                .covers(
                                        collection,
                                        WebUrl.parse(url).orElseThrow(),
                                        new CollectionRows(store)::scopeValue)
                ? Optional.of("The crawl does not know this URL. It is out of scope: no seed covers it under --scope "
                        + JsonOutput.nameOf(
                                ScopeConfig.from(collection.settings()).mode()) + ".")
                : Optional.empty();
    }
}
