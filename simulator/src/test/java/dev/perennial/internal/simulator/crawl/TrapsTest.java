package dev.perennial.internal.simulator.crawl;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.protobuf.ByteString;
import dev.perennial.internal.archive.warc.HttpHeaders;
import dev.perennial.internal.archive.warc.HttpResponse;
import dev.perennial.internal.core.scope.ScopeSettings;
import dev.perennial.internal.core.settings.CrawlSettings;
import dev.perennial.internal.core.settings.Settings;
import dev.perennial.internal.core.url.WebUrl;
import dev.perennial.internal.proto.ChangeEvent;
import dev.perennial.internal.proto.ChangeKind;
import dev.perennial.internal.proto.SiteStatus;
import dev.perennial.internal.store.views.SiteDirectory;
import java.time.Duration;
import java.time.Month;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Function;
import java.util.random.RandomGenerator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Whole crawls of sites that make URLs without end, and of real sites that look like them. */
class TrapsTest {
    private static final String SITE = "http://site.test";

    private final RandomGenerator random = new SplittableRandom(7);
    private final List<String> requests = new ArrayList<>();
    private final List<ChangeEvent> events = new ArrayList<>();
    private Settings settings = Settings.DEFAULTS.with(CrawlSettings.DELAY, "0");
    private Duration resolution = Duration.ofMillis(1);
    private VirtualCrawl crawl;

    @ParameterizedTest
    @ValueSource(ints = {301, 302})
    void redirectsToOnePageGiveOneEventAndOneSchedule(int status) {
        start(url -> switch (url.path()) {
            case "/" -> page("Home", "", "/x", "/y", "/z");
            case "/p" -> article("p");
            default -> redirect(status, "/p");
        });
        assertThat(urls(ChangeKind.CHANGE_KIND_NEW)).containsExactly("/", "/p");
        assertThat(events.get(1).getAliasesList()).containsExactly(SITE + "/x", SITE + "/y", SITE + "/z");
        assertThat(site().getPages()).isEqualTo(2);
    }

    @Test
    void duplicatesGiveOneEventUntilTheyDiffer() {
        settings = settings.with(CrawlSettings.MAX_INTERVAL, "1d");
        resolution = Duration.ofMinutes(10);
        AtomicBoolean differs = new AtomicBoolean();
        start(url ->
                url.path().equals("/") ? page("Home", "", "/a", "/b") : article(differs.get() ? url.path() : "same"));
        assertThat(urls(ChangeKind.CHANGE_KIND_NEW)).containsExactly("/", "/a");
        differs.set(true);
        crawl.run(Duration.ofDays(9));
        assertThat(urls(ChangeKind.CHANGE_KIND_NEW)).containsExactly("/", "/a", "/b");
    }

    @Test
    void theCanonicalUrlWinsAlthoughItIsFoundLater() {
        start(url -> url.path().equals("/")
                ? page("Home", "", "/story?from=home")
                : page(
                        "Story",
                        "<link rel=canonical href=/story>" + prose("story") + "<p>Shown " + requests.size()
                                + " times"));
        assertThat(urls(ChangeKind.CHANGE_KIND_NEW)).containsExactly("/", "/story");
    }

    @Test
    void aWrongCanonicalUrlLosesNoPage() {
        start(url -> page("Site", "<link rel=canonical href=/>" + prose(url.path()), numbered("/p/", 30)));
        assertThat(urls(ChangeKind.CHANGE_KIND_NEW)).hasSize(31);
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aSessionIdMakesNoNewPages(boolean thin) {
        start(url -> page(
                url.path(),
                thin ? "" : prose(url.path()),
                Stream.of("/", "/a", "/b", "/c")
                        .map(path -> path + "?sid=" + Long.toHexString(random.nextLong()))
                        .toArray(String[]::new)));
        assertThat(requests).hasSizeLessThanOrEqualTo(25);
        crawl.run(Duration.ofMinutes(10));
        assertThat(events).hasSize(4);
        assertThat(site().getPages()).isEqualTo(4);
        assertThat(site().getRulesList()).anyMatch(rule -> rule.getParameter().equals("sid") && rule.getVerified() > 0);
    }

    @Test
    void aParameterIsKeptWhereSomeOfItsValuesShowTheSame() {
        start(url -> {
            int id = url.query()
                    .map(query -> Integer.parseInt(query.substring("id=".length())))
                    .orElse(0);
            return url.path().equals("/")
                    ? page("Home", "", numbered("/item?id=", 100))
                    : article(id < 3 || id % 4 == 0 ? "missing" : "item " + id);
        });
        assertThat(requests).filteredOn(target -> target.startsWith("/item?")).hasSize(100);
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aSiteThatAnswersToAnythingIsLeft(boolean echoes) {
        start(url -> page(
                "Welcome",
                echoes ? "<p>You are at " + url.path() : prose("welcome"),
                "news/",
                "about/",
                "shop/",
                "help/",
                "team/"));
        assertThat(requests).hasSizeLessThanOrEqualTo(60);
        assertThat(site().getCatchAll()).isTrue();
        assertThat(events).noneMatch(event -> event.getUrl().contains("probe"));
    }

    @Test
    void anEmptyCalendarIsLeftButSampled() {
        settings = settings.with(CrawlSettings.MIN_INTERVAL, "1h");
        resolution = Duration.ofHours(1);
        start(this::calendarSite);
        assertThat(requests).filteredOn(target -> target.startsWith("/cal")).hasSizeBetween(20, 100);
        assertThat(urls(ChangeKind.CHANGE_KIND_NEW)).contains(numbered("/article/", 20));
        int before = Set.copyOf(requests).size();
        crawl.run(Duration.ofDays(8));
        assertThat(Set.copyOf(requests).size() - before).isBetween(1, 8);
    }

    @Test
    void withoutAvoidTrapsNothingIsHeld() {
        settings = settings.with(ScopeSettings.AVOID_TRAPS, "false").with(ScopeSettings.MAX_DEPTH, "100");
        start(this::calendarSite);
        assertThat(requests).filteredOn(target -> target.startsWith("/cal")).hasSize(199);
    }

    @Test
    void filtersThatCombineAreLeft() {
        start(url -> {
            if (url.path().startsWith("/product/")) {
                return article(url.path());
            }
            String query = url.query().map(given -> given + "&").orElse("");
            Stream<String> filters = Stream.of("colour", "size", "brand", "sort", "view")
                    .filter(name -> !query.contains(name))
                    .flatMap(name ->
                            Stream.of("one", "two", "three", "four").map(value -> "/?" + query + name + "=" + value));
            return page(
                    "Shop",
                    "<p>" + random.nextInt(30) + " results",
                    Stream.concat(Stream.of(numbered("/product/", 30)), filters).toArray(String[]::new));
        });
        assertThat(requests).contains(numbered("/product/", 30)).hasSizeLessThan(150);
    }

    @ParameterizedTest
    @ValueSource(strings = {"/post?id=", "/2026/", "/view?lang=en&page="})
    void aLongChainOfRealPagesIsFetchedToItsEnd(String prefix) {
        start(url -> {
            int n = url.pathAndQuery().equals("/")
                    ? 0
                    : Integer.parseInt(url.pathAndQuery().substring(prefix.length()));
            return page("Post " + n, n % 50 > 25 ? "" : prose("post " + n), prefix + Math.min(n + 1, 400));
        });
        assertThat(requests).contains(numbered(prefix, 400));
    }

    @Test
    void listsWithoutTextAreFollowedWhileTheyLeadToContent() {
        start(url -> {
            if (url.path().startsWith("/post/")) {
                return article(url.path());
            }
            int n = url.query()
                    .map(query -> Integer.parseInt(query.substring("page=".length())))
                    .orElse(1);
            return page("Archive", "<a href=/post/" + n + ">Post " + n + "</a>", "/list?page=" + Math.min(n + 1, 200));
        });
        assertThat(urls(ChangeKind.CHANGE_KIND_NEW)).contains(numbered("/post/", 200));
    }

    @Test
    void postsAreFetchedAlthoughTheHomePageHasTheirText() {
        String all = Stream.of(numbered("/?p=", 40)).map(TrapsTest::prose).collect(Collectors.joining());
        start(url -> url.query().isEmpty() ? page("Blog", all, numbered("/?p=", 40)) : article(url.pathAndQuery()));
        assertThat(urls(ChangeKind.CHANGE_KIND_NEW)).hasSize(41);
    }

    @ParameterizedTest
    @ValueSource(strings = {"/pixel.gif?t=%d", "/pixel.gif?%d", "/pixel/%d.gif"})
    void anImageWithTheTimeInItsUrlMakesNoGrowth(String pattern) {
        settings = settings.with(CrawlSettings.MIN_INTERVAL, "5s").with(CrawlSettings.MAX_INTERVAL, "5s");
        start(url -> url.path().equals("/")
                ? page("Home", prose("home") + "<img src=" + pattern.formatted(crawl.millis()) + ">")
                : HttpResponse.of(200, HttpHeaders.of("Content-Type", "image/gif"), ByteString.copyFromUtf8("GIF89a")));
        crawl.run(Duration.ofMinutes(10));
        assertThat(requests).filteredOn("/"::equals).hasSizeGreaterThan(100);
        assertThat(Set.copyOf(requests)).hasSizeLessThan(35);
        assertThat(events).hasSize(2);
        assertThat(site().getPages()).isEqualTo(2);
    }

    @ParameterizedTest
    @ValueSource(strings = {"/", "/random"})
    void aRandomRedirectGivesNoChanges(String seed) {
        settings = settings.with(CrawlSettings.MIN_INTERVAL, "5s").with(CrawlSettings.MAX_INTERVAL, "5s");
        start(
                seed,
                url -> url.path().equals("/random")
                        ? redirect(302, "/p/" + random.nextInt(1, 6))
                        : page(url.path(), prose(url.path()), "/random", "/p/1", "/p/2", "/p/3", "/p/4", "/p/5"));
        crawl.run(Duration.ofMinutes(10));
        assertThat(requests).filteredOn("/random"::equals).hasSizeGreaterThan(1);
        assertThat(urls(ChangeKind.CHANGE_KIND_CHANGED)).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({"301, http://site.test", "302, http://site.test", "301, http://platform.test"})
    void aPrefixFollowsItsSeedToANewDirectory(int status, String origin) {
        settings = settings.with(ScopeSettings.SCOPE, "prefix");
        start(
                "/blog/",
                url -> url.path().equals("/blog/")
                        ? redirect(status, origin + "/harbour")
                        : page(url.path(), prose(url.path()), "/harbour/first", "/harbour-news/first", "/orchard"));
        assertThat(Set.copyOf(requests))
                .containsExactlyInAnyOrder("/robots.txt", "/blog/", "/harbour", "/harbour/first");
    }

    @Test
    void aSitemapGivesTheTranslationsOfItsEntries() {
        start(
                "/sitemap.xml",
                url -> !url.path().equals("/sitemap.xml")
                        ? article(url.path())
                        : HttpResponse.of(
                                200, HttpHeaders.of("Content-Type", "application/xml"), ByteString.copyFromUtf8("""
        <urlset xmlns="http://www.sitemaps.org/schemas/sitemap/0.9" xmlns:xhtml="http://www.w3.org/1999/xhtml">
        <url><loc>http://site.test/en/</loc><xhtml:link rel="alternate" hreflang="de" href="/de/"/></url>
        </urlset>""")));
        assertThat(requests).contains("/en/", "/de/");
    }

    private HttpResponse calendarSite(WebUrl url) {
        if (!url.path().equals("/cal")) {
            return page(
                    url.path(),
                    prose(url.path()),
                    Stream.concat(Stream.of("/cal?m=24300"), Stream.of(numbered("/article/", 20)))
                            .toArray(String[]::new));
        }
        int m = Integer.parseInt(url.query().orElseThrow().substring("m=".length()));
        String month = Month.of(m % 12 + 1) + " " + m / 12;
        return page(
                "Calendar for " + month,
                "<h1>" + month + "</h1><p>No events in " + month + ".",
                "/cal?m=" + (m - 1),
                "/cal?m=" + (m + 1));
    }

    private void start(Function<WebUrl, HttpResponse> site) {
        start("/", site);
    }

    /** Runs for less than the least interval, unless a test has lowered that. */
    private void start(String seed, Function<WebUrl, HttpResponse> site) {
        crawl = new VirtualCrawl(
                settings,
                1,
                (url, headers, now) -> {
                    requests.add(url.pathAndQuery());
                    assertThat(requests.size()).isLessThan(20_000);
                    return url.path().equals("/robots.txt")
                            ? HttpResponse.of(404, HttpHeaders.NONE, ByteString.EMPTY)
                            : site.apply(url);
                },
                resolution);
        crawl.watch(envelope -> {
            if (envelope.message() instanceof ChangeEvent event) {
                events.add(event);
            }
        });
        crawl.seed(List.of(SITE + seed));
        crawl.run(Duration.ofSeconds(50));
    }

    private SiteStatus site() {
        return new SiteDirectory(crawl.store()).get("site.test").orElseThrow();
    }

    private List<String> urls(ChangeKind kind) {
        return events.stream()
                .filter(event -> event.getKind() == kind)
                .map(event -> event.getUrl().substring(SITE.length()))
                .toList();
    }

    private static String[] numbered(String prefix, int count) {
        return IntStream.rangeClosed(1, count).mapToObj(n -> prefix + n).toArray(String[]::new);
    }

    /** The same for one key, and unlike that of any other. */
    private static String prose(String key) {
        RandomGenerator words = new SplittableRandom(key.hashCode());
        return IntStream.range(0, 40)
                .mapToObj(i ->
                        words.ints(5, 'a', 'z').mapToObj(Character::toString).collect(Collectors.joining())
                                + (i % 10 == 9 ? "." : ""))
                .collect(Collectors.joining(" ", "<p>", "</p>"));
    }

    private static HttpResponse article(String key) {
        return page("Article", prose(key));
    }

    private static HttpResponse page(String title, String body, String... links) {
        String anchors = Stream.of(links)
                .map(link -> "<a href=\"" + link + "\">more</a> ")
                .collect(Collectors.joining());
        return HttpResponse.of(
                200,
                HttpHeaders.of("Content-Type", "text/html"),
                ByteString.copyFromUtf8("<title>" + title + "</title>" + body + "<p>" + anchors));
    }

    private static HttpResponse redirect(int status, String location) {
        return HttpResponse.of(status, HttpHeaders.of("Location", location), ByteString.EMPTY);
    }
}
