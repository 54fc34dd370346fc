package dev.perennial.internal.console.http;

import static dev.perennial.internal.console.RecordedCrawl.NOW;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.perennial.internal.archive.capture.CaptureLog;
import dev.perennial.internal.bus.MessageDelivery;
import dev.perennial.internal.bus.MessageEnvelope;
import dev.perennial.internal.bus.OperatorMessages;
import dev.perennial.internal.bus.Topic;
import dev.perennial.internal.console.RecordedCrawl;
import dev.perennial.internal.proto.CaptureSummary;
import dev.perennial.internal.proto.ChangeEvent;
import dev.perennial.internal.proto.Held;
import dev.perennial.internal.proto.KnownUrl;
import dev.perennial.internal.proto.PartitionStatus;
import dev.perennial.internal.proto.SiteStatus;
import dev.perennial.internal.proto.SiteTreeNode;
import dev.perennial.internal.proto.StoredResponse;
import dev.perennial.internal.proto.Totals;
import dev.perennial.internal.proto.UrlRule;
import dev.perennial.internal.proto.Visit;
import dev.perennial.internal.proto.VisitStatus;
import dev.perennial.internal.proto.Waiting;
import dev.perennial.internal.store.views.SiteDirectory;
import dev.perennial.internal.store.views.UrlIndex;
import io.swagger.v3.parser.OpenAPIV3Parser;
import io.vertx.core.json.JsonObject;
import java.io.IOException;
import java.io.StringReader;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.net.URL;
import java.net.URLEncoder;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.w3c.dom.Document;
import org.xml.sax.InputSource;

/** Every answer here is also checked against openapi.yaml. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
@Timeout(120)
class ApiRoutesTest {
    private static final String URL = "https://example.org/a//b?x=1&y=%2F";
    private static final String QUERY = "?url=" + URLEncoder.encode(URL, UTF_8);
    private static final String TITLE = "</title><b>&amp; \0\uFFFE";
    private static final Instant FIRST = Instant.parse("2026-03-01T10:00:00.250Z");
    private static final Instant SECOND = Instant.parse("2026-03-01T11:00:00.500Z");

    private RecordedCrawl data;
    private ConsoleServer server;
    private OpenApiContract contract;

    @BeforeAll
    void start(@TempDir Path directory) throws IOException {
        contract = new OpenApiContract();
        data = new RecordedCrawl(directory);
        data.version(URL, FIRST, "text/html", "<p>Open from nine.<p>Closed on Sundays.");
        data.version(
                URL,
                SECOND,
                "text/html",
                "<link rel=preconnect href=//cdn.test><script>x()</script><img src=/i.png><p>Open from ten.<p>Closed on Sundays.");
        data.record(
                URL,
                Visit.newBuilder()
                        .setFetch(RecordedCrawl.fetch(NOW, VisitStatus.VISIT_STATUS_TIMEOUT)
                                .setDetail("slow")));
        data.version("https://example.org/i.svg", FIRST, "image/svg+xml", "<svg/>");
        ChangeEvent odd = RecordedCrawl.event("https://other.org/", NOW)
                .setTitle(TITLE)
                .addAdded("<i>")
                .build();
        data.publish(List.of(odd));
        data.put(SiteDirectory.changeKey("other.org", 0), odd);
        data.put(SiteStatus.newBuilder()
                .setHost("example.org")
                .setCapacity(Double.POSITIVE_INFINITY)
                .putRefused("trap", 2));
        data.put(PartitionStatus.newBuilder()
                .setReportedMs(NOW.toEpochMilli())
                .setWaiting(Waiting.WAITING_BUDGET)
                .setTotals(
                        Totals.newBuilder().setRevisits(4).setChangedEvents(1).putIntervals(6, 2)));
        server = new ConsoleServer(
                data.crawl, new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), Optional.empty());
    }

    @AfterAll
    void stop() {
        server.close();
        data.close();
    }

    @Test
    void servesCapturesAndTheirTrees() throws IOException {
        CaptureSummary.Builder summary = CaptureSummary.newBuilder()
                .setUrl(URL)
                .setStrategy("coherent")
                .setSchedule("selective")
                .setCompare("bytes")
                .setStartedMs(1)
                .setEndedMs(2)
                .setPages(3)
                .setIncoherent(1)
                .setTreeNodes(2)
                .putSkipped("failed", 1);
        List<SiteTreeNode> tree = List.of(
                SiteTreeNode.newBuilder()
                        .setUrl(URL)
                        .setState(SiteTreeNode.State.STATE_LINKS_CHANGED)
                        .setChildren(1)
                        .setFirstChild(1)
                        .build(),
                SiteTreeNode.newBuilder().setPages(2).build());
        CaptureLog log = new CaptureLog(data.store);
        log.save(summary.setId("1").build(), List.of(), tree);
        log.save(
                summary.setId("2")
                        .setPrevious("1")
                        .setStopped("it was stopped")
                        .setLimit(3)
                        .build(),
                List.of(),
                tree);

        assertThat(get("/api/v1/captures?limit=1").body()).contains("\"id\":\"2\"", "\"cursor\":\"1\"");
        assertThat(get("/api/v1/captures?cursor=1").body())
                .contains("\"id\":\"1\"")
                .doesNotContain("\"id\":\"2\"", "cursor");
        assertThat(get("/api/v1/captures/2").body()).contains("\"complete\":false", "\"unverified\":2");
        assertThat(get("/api/v1/captures/1/tree").body()).contains("links_changed");
        assertThat(get("/api/v1/captures/1/tree?from=1").body())
                .contains("\"id\":1,\"parent\":0")
                .doesNotContain("url");
        assertThat(get("/api/v1/captures/1/tree.graphml").body()).contains("?x=1&amp;y=%2F", ">2 unchanged<");
        assertThat(get("/api/v1/captures/3/tree").status()).isEqualTo(404);
        assertThat(get("/api/v1/captures/1/tree?from=-1").status()).isEqualTo(400);
    }

    @Test
    void statusAndSites() throws IOException {
        assertThat(get("/api/v1/status").json().getDouble("change_share")).isEqualTo(0.25);
        assertThat(get("/api/v1/status/history").status()).isEqualTo(200);
        assertThat(get("/api/v1/sites?q=amp").json().getJsonArray("sites")).hasSize(1);
        assertThat(get("/api/v1/sites/EXAMPLE.org").body()).contains("\"trap\":2");
        assertThat(get("/api/v1/sites/example.org/pages?limit=1").json().getString("cursor"))
                .endsWith("i.svg");
    }

    @Test
    void aSitesPagesGoOnOnlyFromACursorOfThatSite() throws IOException {
        String listing = "/api/v1/sites/example.org/pages?limit=1";
        String cursor = get(listing).json().getString("cursor");
        assertThat(get(listing + "&cursor=" + URLEncoder.encode(cursor, UTF_8))
                        .json()
                        .getJsonArray("pages")
                        .getJsonObject(0)
                        .getString("url"))
                .isEqualTo(cursor);
        for (String foreign : List.of("17", "https://example.com/")) {
            var refusal = get(listing + "&cursor=" + foreign);
            assertThat(refusal.status()).isEqualTo(400);
            assertThat(refusal.body()).contains("the cursor is not from a listing of example.org");
        }
    }

    @Test
    void visitsVersionsAndDiffs() throws IOException {
        assertThat(get("/api/v1/page" + QUERY).json().getString("explanation"))
                .startsWith("The last visit failed: slow.");
        JsonObject visits = get("/api/v1/page/visits" + QUERY + "&limit=2").json();
        assertThat(get("/api/v1/page/visits" + QUERY + "&cursor=" + visits.getString("cursor"))
                        .json()
                        .getJsonArray("visits"))
                .hasSize(1);
        assertThat(get("/api/v1/page/versions" + QUERY).json().getJsonArray("visits"))
                .hasSize(2);
        assertThat(get("/api/v1/page/diff" + QUERY).body())
                .contains("{\"text\":\"nine\",\"changed\":true}", "{\"text\":\"ten\",\"changed\":true}");
        ApiClient.Answer content = get("/api/v1/page/content" + QUERY + "&at=2026-03-01T11:00:00Z");
        assertThat(content.body()).isEqualTo("<p>Open from nine.<p>Closed on Sundays.");
        assertThat(content.headers()).containsEntry("Content-Disposition", "attachment");
        assertThat(get("/api/v1/page/text" + QUERY + "&at=2026-03-01T11:00:00Z")
                        .json()
                        .getString("text"))
                .isEqualTo("Open from nine.\nClosed on Sundays.");
        assertThat(get("/api/v1/page/text" + QUERY + "&format=markdown").json().getString("text"))
                .endsWith("ten.\n\nClosed on Sundays.");
        assertThat(get("/api/v1/page/text" + QUERY + "&format=pdf").status()).isEqualTo(400);
    }

    @Test
    void purgesAreRecordedInOrderAndCanBeFollowed() throws IOException {
        ApiClient.Answer page =
                send("POST", "/api/v1/page/purge", JsonObject.of("url", URL).encode());
        assertThat(page.status()).isEqualTo(202);
        assertThat(page.json().getLong("purge")).isEqualTo(1);
        assertThat(send("POST", "/api/v1/sites/example.org/purge", "{}").json().getLong("purge"))
                .isEqualTo(2);
        assertThat(get("/api/v1/purges/2").json().getString("state")).isEqualTo("waiting");

        assertThat(get("/api/v1/purges/3").status()).isEqualTo(404);
        assertThat(get("/api/v1/purges/first").status()).isEqualTo(400);
        assertThat(send("POST", "/api/v1/sites/unknown.example/purge", "{}").status())
                .isEqualTo(404);
    }

    @Test
    void aHeldUrlNamesItsRuleAndCanBeOverruled() throws IOException {
        long from = data.bus.endOffset(Topic.INBOX, 0);
        String url = "https://wiki.example/edit?page=7";
        UrlRule rule = UrlRule.newBuilder()
                .setId(255)
                .setPattern("/edit?page=*")
                .setBarren(3)
                .setDisowned(3)
                .setHeld(12)
                .build();
        data.put(SiteStatus.newBuilder().setHost("wiki.example").setHeld(12).addRules(rule));
        data.put(
                UrlIndex.keyOf("wiki.example", url),
                KnownUrl.newBuilder().setHeld(Held.newBuilder().setRule(255)).build());
        assertThat(send("GET", "/api/v1/page?url=" + URLEncoder.encode(url, UTF_8), "")
                        .json()
                        .encode())
                .contains("\"state\":\"held\"", "one of 12", "noindex or not canonical: 3");
        assertThat(send("GET", "/api/v1/sites/wiki.example", "")
                        .json()
                        .getJsonObject("learned")
                        .encode())
                .contains("000000ff", "/edit?page=*");

        send("POST", "/api/v1/page/overrule", JsonObject.of("url", url).encode());
        send("POST", "/api/v1/sites/wiki.example/overrule?rule=000000ff", "");
        assertThat(data.bus.read(Topic.INBOX, 0, from, 99))
                .extracting(MessageDelivery::message)
                .containsExactly(
                        OperatorMessages.overrule("wiki.example", url, 0).message(),
                        OperatorMessages.overrule("wiki.example", "", 255).message());
    }

    @Test
    void actionsReachTheBus() throws IOException {
        long from = data.bus.endOffset(Topic.INBOX, 0);
        JsonObject page = JsonObject.of("url", URL, "weight", 2.5);
        for (String action : List.of(
                "page/refetch",
                "page/reweigh",
                "page/noise",
                "page/noise/forget",
                "page/remove",
                "sites/example.org/pause",
                "sites/example.org/resume",
                "sites/example.org/overrule",
                "sites/example.org/remove")) {
            assertThat(send("POST", "/api/v1/" + action, page.encode()).status())
                    .isEqualTo(202);
        }
        send("PUT", "/api/v1/budget", "{\"budget\":\"120/m\"}");
        JsonObject seeded = send(
                        "POST",
                        "/api/v1/seeds",
                        "{\"seeds\":[\"example.com\",\"ftp://x\",{\"url\":\"http://b.org\",\"weight\":2}]}")
                .json();

        assertThat(data.bus.read(Topic.INBOX, 0, from, 99))
                .extracting(MessageDelivery::message)
                .isEqualTo(Stream.of(
                                OperatorMessages.refetch("example.org", URL),
                                OperatorMessages.reweigh("example.org", URL, 2.5f),
                                OperatorMessages.markNoise("example.org", URL, List.of(RecordedCrawl.PLACE)),
                                OperatorMessages.markNoise("example.org", URL, List.of()),
                                OperatorMessages.removePage("example.org", URL),
                                OperatorMessages.pause("example.org"),
                                OperatorMessages.resume("example.org"),
                                OperatorMessages.overrule("example.org", "", 0),
                                OperatorMessages.removeSite("example.org"),
                                OperatorMessages.setBudget(2))
                        .map(MessageEnvelope::message)
                        .toList());
        assertThat(seeded.getJsonArray("rejected").encode()).contains("ftp://x", "not an http or https URL");
        assertThat(data.bus.read(Topic.SEEDS, 0, 0, 99))
                .extracting(seed -> seed.message().toStringUtf8())
                .containsExactly("https://example.com/", "{\"url\":\"http://b.org/\",\"weight\":2.0}");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            GET  | /api/v1/page                           |                | 400 | url is missing
            GET  | /api/v1/page?url=%zz                   |                | 400 | malformed
            GET  | /api/v1/page/diff?url=a.org&from=soon  |                | 400 | from: 'soon' is not a time
            GET  | /api/v1/page/diff?url=a.org            |                | 404 | no version of https://a.org/
            GET  | /api/v1/page/diff?url=example.org/i.svg|                | 404 | no version before
            POST | /api/v1/sites/example.org/overrule?rule=7 |             | 404 | has no rule 7
            GET  | /api/v1/sites?limit=1001               |                | 400 | from 1 to 1000
            GET  | /api/v1/sites/absent.org               |                | 404 | no site absent.org
            GET  | /api/v1/changes?cursor=x               |                | 400 | not a cursor
            GET  | /api/v1/changes/stream?cursor=99       |                | 400 | beyond the end
            POST | /api/v1/seeds                          | {              | 400 | not valid JSON
            POST | /api/v1/seeds                          |                | 400 | needs an array
            POST | /api/v1/page/refetch                   | {"url":"a.org"}| 404 | not in the crawl
            POST | /api/v1/page/reweigh     | {"url":"a.org","weight":-1}  | 400 | not a weight
            PUT  | /api/v1/budget                         | {"budget":5}   | 400 | such as 50/s
            GET  | /memento/2026/https://a.org/           |                | 404 | 14 or 17 digits
            """)
    void badRequestsNameTheirCause(String method, String target, String body, int status, String error)
            throws IOException {
        ApiClient.Answer answer = send(method, target, Objects.toString(body, ""));

        assertThat(answer.status()).isEqualTo(status);
        assertThat(answer.json().getString("error")).contains(error);
    }

    @Test
    void changesArePagedAndStreamed() throws IOException, InterruptedException {
        JsonObject first = get("/api/v1/changes?limit=1").json();
        assertThat(get("/api/v1/changes?site=example.org&cursor=" + first.getString("cursor"))
                        .json()
                        .getJsonArray("changes"))
                .hasSize(2);
        assertThat(get("/api/v1/changes?since=30m&site=other.org").json().getJsonArray("changes"))
                .hasSize(1);
        assertThat(get("/api/v1/changes?main=maybe").status()).isEqualTo(400);
        assertThat(get("/api/v1/changes/latest?main=true&min_words=5").json().getJsonArray("changes"))
                .isNotEmpty();
        assertThat(get("/api/v1/changes/latest?site=other.org").json().getJsonArray("changes"))
                .hasSize(1);

        HttpRequest request = HttpRequest.newBuilder(URI.create(server.url() + "api/v1/changes/stream?cursor=0"))
                .header("Last-Event-ID", "3")
                .build();
        HttpResponse<Stream<String>> stream =
                HttpClient.newHttpClient().send(request, HttpResponse.BodyHandlers.ofLines());
        contract.check("GET", "/api/v1/changes/stream", stream.statusCode(), "");
        try (Stream<String> lines = stream.body()) {
            Iterator<String> events =
                    lines.filter(line -> line.startsWith("data: ")).iterator();
            assertThat(events.next()).contains("other.org", "\"cursor\":\"4\"");
            data.publish(List.of(RecordedCrawl.event("https://late.org/", NOW).build()));
            assertThat(events.next()).contains("late.org");
        }
    }

    @Test
    void theAtomFeedKeepsCrawledTextAsText() throws Exception {
        Document feed = DocumentBuilderFactory.newDefaultNSInstance()
                .newDocumentBuilder()
                .parse(new InputSource(
                        new StringReader(get("/changes.atom?site=other.org").body())));

        assertThat(feed.getElementsByTagNameNS("http://www.w3.org/2005/Atom", "entry")
                        .getLength())
                .isEqualTo(1);
        assertThat(feed.getElementsByTagName("title").item(1).getTextContent())
                .isEqualTo("[changed] </title><b>&amp; \uFFFD\uFFFD");
        assertThat(get("/changes.atom").body()).contains("example.org", "other.org");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            Sun, 01 Mar 2026 09:00:00 GMT | 20260301100000250
            Sun, 01 Mar 2026 10:59:59 GMT | 20260301100000250
            Sun, 01 Mar 2026 11:00:00 GMT | 20260301110000500
            """)
    void theTimeGateRedirectsToTheVersionInForce(String datetime, String stamp) throws IOException {
        ApiClient.Answer answer = send("GET", "/memento/timegate/" + URL, "", "Accept-Datetime", datetime);

        assertThat(answer.headers())
                .containsEntry("Location", server.url() + "memento/" + stamp + "/" + URL)
                .containsEntry("Vary", "accept-datetime")
                .doesNotContainKey("Memento-Datetime");
        assertThat(answer.headers().get("Link")).contains("<" + URL + ">; rel=\"original\"");
    }

    @Test
    void mementosAreListedAndInert() throws IOException {
        assertThat(get("/memento/timemap/" + URL).body())
                .hasLineCount(5)
                .contains(
                        "memento/20260301100000250/" + URL
                                + ">; rel=\"first memento\"; datetime=\"Sun, 01 Mar 2026 10:00:00 GMT\"",
                        "rel=\"last memento\"");

        ApiClient.Answer memento = get("/memento/20260301110000500/" + URL);
        assertThat(memento.headers()).containsEntry("Memento-Datetime", "Sun, 01 Mar 2026 11:00:00 GMT");
        assertThat(memento.headers().get("Content-Security-Policy"))
                .startsWith("sandbox")
                .doesNotContain("script");
        assertThat(memento.body())
                .contains("src=\"/memento/20260301110000500/https://example.org/i.png\"")
                .doesNotContain("script", "cdn.test");
        assertThat(get("/memento/20260301100000250/https://example.org/i.svg").headers())
                .containsKey("Content-Disposition");
    }

    @Test
    void aLongTimeMapIsPaged() throws IOException {
        for (int i = 0; i < 1_001; i++) {
            data.record(
                    "https://busy.org/",
                    Visit.newBuilder()
                            .setFetch(RecordedCrawl.fetch(FIRST.plusSeconds(i), VisitStatus.VISIT_STATUS_CONTENT))
                            .setContent(StoredResponse.getDefaultInstance()));
        }

        Matcher next = Pattern.compile("(/memento/[^>]*)>; rel=\"timemap\"")
                .matcher(get("/memento/timemap/https://busy.org/").body());
        assertThat(next.find()).isTrue();
        assertThat(get(next.group(1)).body()).hasLineCount(4).contains("rel=\"last memento\"");
    }

    /** It locks the console, so it has a crawl of its own. */
    @Test
    void managesTokensAndListsChanges(@TempDir Path directory) throws IOException {
        ConsoleServer shared = server;
        try (RecordedCrawl own = new RecordedCrawl(directory);
                ConsoleServer locking = new ConsoleServer(
                        own.crawl, new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), Optional.empty())) {
            server = locking;
            assertThat(get("/api/v1/me").json().getString("via")).isEqualTo("open_console");
            String secret = send("POST", "/api/v1/tokens", "{\"name\":\"ann\",\"role\":\"admin\"}")
                    .json()
                    .getString("secret");
            assertThat(get("/api/v1/me").status()).isEqualTo(401);
            String[] ann = {"Authorization", "Bearer " + secret};
            for (String bad : List.of(
                    "{'name':'ann','role':'reader'}",
                    "{'name':'Bob','role':'reader'}",
                    "{'name':'bob','role':'root'}",
                    "{'name':'bob','role':'reader','collection':''}",
                    "{'name':'bob','role':'reader','collection':['news']}",
                    "{'name':'bob','role':'reader','colection':'news'}")) {
                assertThat(send("POST", "/api/v1/tokens", bad.replace('\'', '"'), ann)
                                .status())
                        .as(bad)
                        .isEqualTo(400);
            }
            assertThat(send("GET", "/api/v1/tokens", "", ann).body())
                    .contains("\"created_by\":\"anonymous\"")
                    .doesNotContain(secret, "bob");
            assertThat(send("GET", "/api/v1/audit", "", ann).json().getJsonArray("entries"))
                    .hasSize(1);
            assertThat(send("POST", "/api/v1/tokens/bob/revoke", "", ann).status())
                    .isEqualTo(404);
            assertThat(send("POST", "/api/v1/tokens/ann/revoke", "", ann).status())
                    .isEqualTo(200);
            assertThat(send("GET", "/api/v1/me", "", ann).status()).isEqualTo(401);
            assertThat(get("/api/v1/me").status()).isEqualTo(401);
        } finally {
            server = shared;
        }
    }

    @Test
    @Order(Integer.MAX_VALUE)
    void theDescriptionIsValidAndMatchesTheRoutes() throws IOException {
        assertThat(new OpenAPIV3Parser()
                        .readContents(get("/api/v1/openapi.yaml").body())
                        .getMessages())
                .isEmpty();
        assertThat(server.router().getRoutes().stream()
                        .filter(route ->
                                route.getPath() != null && route.getPath().matches("/(api|memento|changes).*"))
                        .map(route ->
                                route.getPath().replaceAll(":(\\w+)", "{$1}").replaceAll("/\\*?$", "/{url}")))
                .containsExactlyInAnyOrderElementsOf(contract.operations().stream()
                        .map(operation -> operation.substring(operation.indexOf('/')))
                        .toList());
        assertThat(contract.exercised)
                .containsExactlyInAnyOrderElementsOf(contract.operations().stream()
                        .filter(CollectionRoutesTest.OPERATIONS.negate())
                        .toList());
    }

    private ApiClient.Answer get(String target) throws IOException {
        return send("GET", target, "");
    }

    private ApiClient.Answer send(String method, String target, String body, String... headers) throws IOException {
        ApiClient.Answer answer = new ApiClient(server).send(method, target, body, headers);
        contract.check(method, target.replaceFirst("\\?.*", ""), answer.status(), answer.body());
        return answer;
    }
}
