package dev.perennial.internal.console.http;

import static dev.perennial.internal.console.RecordedCrawl.NOW;
import static org.assertj.core.api.Assertions.assertThat;

import dev.perennial.internal.admin.access.AccessRole;
import dev.perennial.internal.admin.access.TokenRequest;
import dev.perennial.internal.admin.audit.Author;
import dev.perennial.internal.bus.Topic;
import dev.perennial.internal.console.RecordedCrawl;
import dev.perennial.internal.proto.KnownUrl;
import dev.perennial.internal.proto.SiteStatus;
import dev.perennial.internal.store.views.UrlIndex;
import io.vertx.core.json.JsonArray;
import io.vertx.core.json.JsonObject;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jsoup.Jsoup;
import org.jsoup.nodes.Document;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** Every answer here is also checked against openapi.yaml. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
@Timeout(120)
class CollectionRoutesTest {
    /** Those that this class must exercise. {@link ApiRoutesTest} has the others. */
    static final Predicate<String> OPERATIONS = Pattern.compile("collection|seed-file|page/(picker|selectors|preview)")
            .asPredicate();

    private static final String NEWS = "https://news.test/";
    private static final String SHOP = "https://shop.test/";

    private RecordedCrawl data;
    private ConsoleServer server;
    private OpenApiContract contract;
    private String admin;
    private String newsEditor;

    @BeforeAll
    void start(@TempDir Path directory) throws IOException {
        contract = new OpenApiContract();
        data = new RecordedCrawl(directory);
        admin = token("ann", AccessRole.ADMIN, null);
        newsEditor = token("ned", AccessRole.EDITOR, "news");
        server = new ConsoleServer(
                data.crawl, new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), Optional.empty());
        send(admin, "POST", "collections", "{'name':'news','seeds':['" + NEWS + "']}");
        send(admin, "POST", "collections", "{'name':'shop','seeds':['" + SHOP + "']}");
        String page = "<script>x()</script><img src=/i.png><p id=lead>%s</p><p class=tip>%s</p><a href=/next>Next</a>";
        data.version(NEWS, NOW.minusSeconds(300), "text/html", page.formatted("The ferry runs.", "Bring a coat."));
        data.version(NEWS, NOW.minusSeconds(200), "text/html", page.formatted("The ferry runs.", "Wear good boots."));
        data.version(
                NEWS, NOW.minusSeconds(100), "text/html", page.formatted("The ferry is late.", "Wear good boots."));
        data.version(SHOP, NOW.minusSeconds(200), "text/html", "<p>Rope");
        data.version(SHOP, NOW.minusSeconds(100), "text/html", "<p>Chain");
        file("shop", 2);
        file("news", 1);
    }

    @AfterAll
    void stop() {
        server.close();
        data.close();
    }

    @Test
    void aCollectionIsMadeEditedPausedAndRemoved() throws IOException {
        String spec = "{'name':'tides','labels':{'team':'sea'},'seeds':[{'url':'tides.test','weight':'2'}]}";
        assertThat(send(admin, "POST", "collections", spec).status()).isEqualTo(201);
        assertThat(send(admin, "POST", "collections", spec).status()).isEqualTo(409);
        JsonObject shown = get(admin, "collections/tides").json();
        shown.getJsonObject("settings").put("max-depth", 3);
        assertThat(send(admin, "PUT", "collections/tides", shown.encode())
                        .json()
                        .getInteger("version"))
                .isEqualTo(2);
        shown.getJsonObject("settings").put("max-depth", 4);
        ApiClient.Answer stale = send(admin, "PUT", "collections/tides", shown.encode());
        assertThat(stale.status()).isEqualTo(409);
        assertThat(stale.body()).contains("version 2, by ann");

        String yaml = get(admin, "collections/tides/yaml").body();
        assertThat(yaml).containsPattern("max-depth: '?3");
        assertThat(new ApiClient(server)
                        .send(
                                "PUT",
                                "/api/v1/collections/tides",
                                yaml,
                                "Authorization",
                                "Bearer " + admin,
                                "Content-Type",
                                "application/yaml")
                        .body())
                .contains("\"changed\":false");

        send(admin, "POST", "collections/tides/pause", "");
        assertThat(get(admin, "collections?collection=tides").body()).contains("\"paused\":true", "\"team\":\"sea\"");
        send(admin, "POST", "collections/tides/resume", "");
        assertThat(values(get(admin, "collections/tides/history?limit=2").json(), "versions", "collection"))
                .extracting(version -> ((JsonObject) version).getBoolean("paused"))
                .containsExactly(false, true);
        String own = token("tim", AccessRole.ADMIN, "tides");
        send(admin, "POST", "collections/tides/remove", "");
        assertThat(send(own, "PUT", "collections/tides", spec).status()).isEqualTo(404);
        assertThat(get(admin, "collections/tides").status()).isEqualTo(404);
        assertThat(send(admin, "POST", "collections/shop/purge", "").status()).isEqualTo(202);
    }

    @Test
    void aDryRunOrABadEditChangesNothing() throws IOException {
        String before = get(admin, "collections/shop").body();
        String narrower = "{'name':'shop','seeds':['" + SHOP + "'],'settings':{'watch':'main'}}";
        for (String query : List.of("?dry_run=true", "?dry_run")) {
            assertThat(send(admin, "PUT", "collections/shop" + query, narrower).body())
                    .contains("\"pages\":1,\"touched\":1");
        }
        assertThat(send(admin, "PUT", "collections/shop?dry-run=true", narrower).status())
                .isEqualTo(400);
        assertThat(send(admin, "PUT", "collections/shop", "{'name':'news'}").status())
                .isEqualTo(400);
        for (String setting : List.of("max-depth", "watch", "site-header", "allow-net", "trust-ca")) {
            ApiClient.Answer refused =
                    send(admin, "PUT", "collections/shop", "{'name':'shop','settings':{'" + setting + "':'[['}}");
            assertThat(refused.status()).as(setting).isEqualTo(400);
            assertThat(refused.body()).contains(setting);
        }
        assertThat(get(admin, "collections/shop").body()).isEqualTo(before);
    }

    @Test
    void noRouteShowsASecret() throws IOException {
        String header = "{'site-header':'a.test Authorization: hush'}";
        send(
                admin,
                "POST",
                "collections",
                "{'name':'closed','settings':" + header + ",'sites':{'a.test':" + header + "}}");
        for (String path : List.of("", "/yaml", "/history")) {
            assertThat(get(admin, "collections/closed" + path).body())
                    .contains("Authorization: (hidden)")
                    .doesNotContain("hush");
        }
        for (String path : List.of("collections", "collection-settings", "audit")) {
            assertThat(get(admin, path).body())
                    .containsAnyOf("closed", "site-header")
                    .doesNotContain("hush");
        }
        String shown = get(admin, "collections/closed").body();
        assertThat(send(admin, "PUT", "collections/closed", shown).body()).contains("\"changed\":false");
        assertThat(send(admin, "PUT", "collections/closed", shown.replace("a.test", "b.test"))
                        .status())
                .isEqualTo(400);
    }

    @Test
    void aUrlIsTestedAgainstASpecThatIsNotStored() throws IOException {
        String spec = "{'name':'draft','seeds':['https://a.test/'],'settings':{'exclude':'/old/'}}";
        String path = "collections/draft/test-url?url=";
        assertThat(send(admin, "POST", path + "https://a.test/new/", spec).body())
                .contains("\"in_scope\":true");
        assertThat(send(admin, "POST", path + "https://a.test/old/", spec).body())
                .contains("\"in_scope\":false");
        assertThat(send(admin, "POST", path + "https://b.test/", spec).body()).contains("\"in_scope\":false");
        assertThat(get(admin, "collections/draft").status()).isEqualTo(404);
    }

    @Test
    void aSeedFileIsReadWithItsBadLinesAndMayBeLarge() throws IOException {
        JsonObject table = send(newsEditor, "POST", "seed-file", "url,weight\nhttps://a.test/,2\nftp://b.test/,1\n")
                .json();
        assertThat(values(table, "seeds", "weight")).containsExactly("2");
        assertThat(values(table, "bad_lines", "line")).containsExactly(3);
        String large = IntStream.range(0, 10_000)
                .mapToObj(i -> "{'url':'https://a.test/" + "x".repeat(100) + i + "'}\n")
                .collect(Collectors.joining());
        JsonArray seeds = send(admin, "POST", "seed-file", large).json().getJsonArray("seeds");
        assertThat(seeds).hasSize(10_000);
        assertThat(send(
                                admin,
                                "PUT",
                                "collections/large?dry_run=true",
                                JsonObject.of("name", "large", "seeds", seeds).encode())
                        .status())
                .isEqualTo(200);
        assertThat(send(admin, "POST", "seed-file", large + "b.test").body()).contains("at most 10000 seeds");
    }

    @Test
    void aTokenReadsAsIfItHadNamedItsCollection() throws IOException {
        for (String path : List.of("sites?", "changes?", "changes/latest?", "collections?", "/changes.atom?")) {
            assertThat(get(admin, path).body()).as(path).contains("news", "shop");
            assertThat(get(newsEditor, path).body())
                    .as(path)
                    .isEqualTo(get(admin, path + "collection=news").body())
                    .contains("news")
                    .doesNotContain("shop");
            assertThat(get(newsEditor, path + "collection=shop").status()).isEqualTo(403);
        }
        assertThat(get(admin, "status?collection=none").status()).isEqualTo(404);
        assertThat(get(newsEditor, "page?url=" + SHOP).json().getString("state"))
                .isEqualTo("unknown");
        for (String path : List.of(
                "sites/%s.test",
                "sites/%s.test/pages",
                "page/visits?url=%s.test",
                "page/versions?url=%s.test",
                "page/diff?url=%s.test",
                "page/content?url=%s.test",
                "page/text?url=%s.test",
                "page/picker?url=%s.test",
                "page/selectors?element=1&url=%s.test",
                "/memento/timegate/https://%s.test/",
                "/memento/timemap/https://%s.test/",
                "/memento/20260301120000/https://%s.test/")) {
            assertThat(get(admin, path.replace("%s", "shop")).status()).as(path).isLessThan(400);
            assertThat(get(newsEditor, path.replace("%s", "news")).status())
                    .as(path)
                    .isLessThan(400);
            assertThat(get(newsEditor, path.replace("%s", "shop")).status())
                    .as(path)
                    .isEqualTo(404);
        }
        for (String path : List.of("", "/yaml", "/history", "?name=news")) {
            assertThat(get(newsEditor, "collections/shop" + path).status()).isEqualTo(403);
        }
    }

    @Test
    void aTokensStreamHasOnlyItsOwnEvents() throws Exception {
        HttpRequest request = HttpRequest.newBuilder(URI.create(server.url() + "api/v1/changes/stream?cursor=0"))
                .header("Authorization", "Bearer " + newsEditor)
                .build();
        try (Stream<String> lines = HttpClient.newHttpClient()
                .send(request, HttpResponse.BodyHandlers.ofLines())
                .body()) {
            assertThat(lines.filter(line -> line.startsWith("data: "))
                            .findFirst()
                            .orElseThrow())
                    .contains("\"collections\":[\"news\"]");
        }
    }

    @Test
    void mementosOfACollectionLinkToEachOther() throws IOException {
        String prefix = "/memento/collection/news/";
        assertThat(get(admin, prefix + "timemap/" + NEWS).body().lines().skip(1))
                .hasSize(5)
                .allMatch(link -> link.contains(prefix));
        String location = get(admin, prefix + "timegate/" + NEWS).headers().getOrDefault("Location", "");
        assertThat(get(admin, URI.create(location).getRawPath()).body()).contains("is late", "src=\"" + prefix);
        assertThat(get(admin, prefix + "timegate/" + SHOP).status()).isEqualTo(404);
        assertThat(get(newsEditor, "/memento/collection/shop/timegate/" + SHOP).status())
                .isEqualTo(403);
    }

    @Test
    void aTokenChangesOnlyItsOwnCollection() throws IOException {
        String seeds = "{'seeds':['https://a.test/',{'url':'https://b.test/','collection':'shop'}]}";
        assertThat(send(newsEditor, "POST", "seeds", seeds).json().getInteger("accepted"))
                .isEqualTo(1);
        assertThat(IntStream.range(0, data.bus.partitions(Topic.SEEDS))
                        .boxed()
                        .flatMap(partition -> data.bus.read(Topic.SEEDS, partition, 0, 10).stream())
                        .map(delivery -> delivery.message().toStringUtf8()))
                .containsExactly("{\"url\":\"https://a.test/\",\"collection\":\"news\"}");
        for (String name : List.of("news", "shop")) {
            boolean own = name.equals("news");
            String page = "{'url':'https://" + name + ".test/'";
            assertThat(send(newsEditor, "POST", "page/refetch", page + "}").status())
                    .isEqualTo(own ? 202 : 404);
            assertThat(send(newsEditor, "POST", "page/preview", page + ",'watch':[],'ignore':[]}")
                            .status())
                    .isEqualTo(own ? 200 : 404);
            String spec = get(admin, "collections/" + name).body();
            assertThat(send(newsEditor, "PUT", "collections/" + name, spec).status())
                    .isEqualTo(own ? 200 : 403);
            for (String action : List.of("/pause", "/resume", "/test-url?url=a.test")) {
                assertThat(send(newsEditor, "POST", "collections/" + name + action, spec)
                                .status())
                        .isEqualTo(own ? 200 : 403);
            }
        }
        assertThat(send(newsEditor, "PUT", "collections/news", "{'name':'shop'}")
                        .status())
                .isEqualTo(400);
        assertThat(send(admin, "POST", "sites/news.test/remove?collection=news", "")
                        .status())
                .isEqualTo(400);
        String newsAdmin = token("nora", AccessRole.ADMIN, "news");
        assertThat(send(newsAdmin, "PUT", "budget?collection=shop", "{'budget':'5/s'}")
                        .status())
                .isEqualTo(403);
        send(newsAdmin, "PUT", "budget", "{'budget':'5/s'}");
        assertThat(get(admin, "collections/news").body()).contains("\"budget\":[\"5/s\"]");
    }

    @Test
    void aPickedElementGivesASelectorThatIsTriedOnPastVersions() throws IOException {
        ApiClient.Answer picker = get(newsEditor, "page/picker?url=" + NEWS);
        assertThat(picker.headers().get("Content-Security-Policy"))
                .startsWith("sandbox allow-same-origin; default-src 'none'");
        Document copy = Jsoup.parse(picker.body());
        assertThat(copy.select("script")).isEmpty();
        assertThat(copy.select("a").attr("href")).isEqualTo("#");
        String element = copy.select(".tip").attr("data-perennial-element");
        assertThat(values(
                        get(newsEditor, "page/selectors?url=" + NEWS + "&element=" + element)
                                .json(),
                        "selectors",
                        "selector"))
                .startsWith("p.tip");
        assertThat(values(preview("[]", "[]").json(), "changes", "would_report"))
                .containsExactly(true, true);
        JsonObject ignoring = preview("[]", "['p.tip']").json();
        assertThat(values(ignoring, "changes", "would_report")).containsExactly(true, false);
        assertThat(values(ignoring, "ignore", "elements")).containsExactly(JsonArray.of(Integer.valueOf(element)));
        assertThat(values(preview("['p.tip','p:contains(late)']", "[]").json(), "watch", "versions"))
                .containsExactly(3, 1);
        JsonObject watching = preview("['p.tip']", "[]").json();
        assertThat(values(watching, "changes", "added"))
                .containsExactly(JsonArray.of(), JsonArray.of("Wear good boots."));
        assertThat(preview("['p[[']", "[]").json().getString("error")).startsWith("watch: ");
        assertThat(get(admin, "page/selectors?url=" + NEWS + "&element=99").status())
                .isEqualTo(400);
    }

    @Test
    @Order(Integer.MAX_VALUE)
    void everyOperationOnCollectionsWasExercised() {
        assertThat(contract.exercised)
                .containsAll(contract.operations().stream().filter(OPERATIONS).toList());
    }

    /** Gives a collection the front page of the site of its name, and one event. */
    private void file(String name, int id) {
        String host = name + ".test";
        String url = "https://" + host + "/";
        data.put(SiteStatus.newBuilder().setHost(host).setPages(1).putCollectionPages(id, 1));
        data.put(
                UrlIndex.keyOf(host, url),
                KnownUrl.newBuilder().addCollections(id).build());
        data.publish(List.of(RecordedCrawl.event(url, NOW).addCollections(name).build()));
    }

    private String token(String name, AccessRole role, @Nullable String collection) {
        return data.crawl
                .tokens()
                .add(new Author("operator", Author.Via.COMMAND_LINE), new TokenRequest(name, role, collection))
                .secret();
    }

    private static List<Object> values(JsonObject answer, String array, String key) {
        return answer.getJsonArray(array).stream()
                .map(item -> ((JsonObject) item).getValue(key))
                .toList();
    }

    private ApiClient.Answer preview(String watch, String ignore) throws IOException {
        return send(
                newsEditor,
                "POST",
                "page/preview",
                "{'url':'" + NEWS + "','watch':" + watch + ",'ignore':" + ignore + "}");
    }

    private ApiClient.Answer get(String secret, String path) throws IOException {
        return send(secret, "GET", path, "");
    }

    /** Takes JSON with single quotes, and paths under the API unless they start with a slash. */
    private ApiClient.Answer send(String secret, String method, String path, String body) throws IOException {
        String target = path.startsWith("/") ? path : "/api/v1/" + path;
        ApiClient.Answer answer = new ApiClient(server)
                .send(method, target, body.replace('\'', '"'), "Authorization", "Bearer " + secret);
        contract.check(method, target.replaceFirst("\\?.*", ""), answer.status(), answer.body());
        return answer;
    }
}
