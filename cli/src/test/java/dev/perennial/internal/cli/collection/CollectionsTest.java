package dev.perennial.internal.cli.collection;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.perennial.internal.cli.Perennial;
import dev.perennial.internal.testkit.ScriptedServer;
import io.vertx.core.json.JsonObject;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** Collections on a real embedded crawl that is never restarted for a change. */
@Timeout(value = 300, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class CollectionsTest {
    private static final Duration PATIENCE = Duration.ofSeconds(90);
    private static final String OFTEN = "--interval=.=300ms";

    @TempDir
    Path directory;

    private final ScriptedServer site = new ScriptedServer();
    private final AtomicInteger price = new AtomicInteger(10);
    private final AtomicInteger stock = new AtomicInteger(100);
    private final Perennial crawl = new Perennial();
    private CompletableFuture<Perennial.Result> end;
    private List<Object> storage;

    List<Object> storageFlags(Path data) {
        return List.of("--data=" + data);
    }

    @BeforeEach
    void startTheCrawl() {
        storage = storageFlags(directory.resolve("data"));
        site.on(
                "/shop",
                call -> call.html("<title>Shop</title><p id=price>Price " + price + "<p id=stock>Stock " + stock));
        ok("collection", "add", "idle");
        end = crawl.start(
                withStorage("crawl", "--delay=0", "--allow-net=127.0.0.0/8", "--http=off", "--monitor=127.0.0.1:0"));
    }

    @AfterEach
    void stop() throws IOException {
        crawl.stop();
        site.close();
        assertThat(end.join().status()).as(crawl.err()).isZero();
    }

    @Test
    void aSharedPageIsFetchedAsOftenAsTheKeenerAsksAndJudgedByEachOnesSelectors() throws Exception {
        String shop = site.url("/shop");
        add("prices", shop, "--watch=#price", "--interval=.=30d");
        until(() -> kinds("prices").equals(List.of("new")));
        add("stocks", shop, "--watch=#stock", OFTEN);
        until(() -> kinds("stocks").equals(List.of("new")));
        assertThat(json("why", shop, "--json").getJsonArray("collections")).containsExactly("prices", "stocks");

        price.incrementAndGet();
        until(() -> kinds("prices").size() == 2);
        stock.incrementAndGet();
        until(() -> kinds("stocks").size() == 2);
        assertThat(events("prices").get(1).getJsonArray("added")).containsExactly("Price 11");
        assertThat(events("stocks").get(1).getJsonArray("added")).containsExactly("Stock 101");

        // Under the new selector the page reads differently, which is no change of the page.
        ok("collection", "set", "stocks", "--watch=#price");
        afterMoreVisits("/shop", 8);
        price.incrementAndGet();
        until(() -> kinds("stocks").size() >= 3 && kinds("prices").size() >= 3);
        assertThat(events("stocks"))
                .hasSize(3)
                .last()
                .extracting(event -> event.getJsonArray("added").getList())
                .isEqualTo(List.of("Price 12"));
        assertThat(kinds("prices")).containsExactly("new", "changed", "changed");
        assertThat(kinds("idle")).isEmpty();
        assertThat(ok("changes").out().lines().map(line -> new JsonObject(line).getString("id")))
                .doesNotHaveDuplicates();

        until(() -> pages("prices") == 1
                && pages("stocks") == 1
                && json("status", "--json").getLong("pages") == 1);
        assertThat(ok("sites", "--collection=prices").out()).contains("127.0.0.1");
        assertThat(ok("sites", "--collection=idle").out()).doesNotContain("127.0.0.1");
        assertThat(run("cat", shop, "--collection=idle").err()).contains("the collection idle has no page");
        assertThat(ok("export", "--format=jsonl", "--collection=idle").out()).isEmpty();
        assertThat(ok("export", "--format=jsonl", "--collection=prices").out()).contains("Price 12");
        URI metrics = URI.create(crawl.err().replaceAll("(?s).*Health and metrics are at (\\S+).*", "$1") + "metrics");
        assertThat(HttpClient.newHttpClient()
                        .send(HttpRequest.newBuilder(metrics).build(), HttpResponse.BodyHandlers.ofString())
                        .body())
                .containsPattern("perennial_collection_pages\\{collection=\"prices\".*} 1");

        // The page stays with the collection that is left, at that one's pace.
        ok("collection", "remove", "stocks");
        until(() -> json("why", shop, "--json").getJsonArray("collections").size() == 1
                && Instant.parse(json("why", shop, "--json").getString("next_visit", "2000-01-01T00:00:00Z"))
                        .isAfter(Instant.now().plus(Duration.ofDays(1))));
        assertThat(run("purge", "--collection=stocks", "--yes").err()).contains("there is no page to purge");
        assertThat(ok("purge", "--collection=prices", "--yes").out()).contains("Purged 1 page");
        assertThat(ok("changes").out()).isEmpty();
    }

    @Test
    void aWiderScopePicksUpRefusedLinksAndANarrowerOneRetiresPagesAndKeepsTheirArchive() {
        site.on("/", call -> call.html("<p>Home <a href=/docs/a>a</a> <a href=/blog/b>b</a>"))
                .on("/docs/a", call -> call.html("<p>Manual"))
                .on("/blog/b", call -> call.html("<p>Diary <a href=/blog/c>c</a>"))
                .on("/blog/c", call -> call.html("<p>Older diary"));
        add("web", site.url("/"), "--exclude=/blog/", "--interval=.=30d");
        until(() -> pages("web") == 2 && kinds("web").size() == 2);
        assertThat(ok("why", site.url("/blog/b"), "--collection=web").out()).contains("refuse a link to it: excluded");

        ok("collection", "set", "web", "--unset=exclude");
        until(() -> pages("web") == 4 && kinds("web").size() == 4);
        assertThat(site.calls("/")).as("links are read again from the archive").hasSize(1);

        assertThat(ok("collection", "set", "web", "--exclude=/blog/", "--dry-run")
                        .out())
                .contains("of 4 pages: 2 retired");
        assertThat(ok("collection", "show", "web").out()).doesNotContain("exclude");
        ok("collection", "set", "web", "--exclude=/blog/");
        until(() -> pages("web") == 2);
        assertThat(ok("cat", site.url("/blog/c"), "--collection=web").out()).contains("Older diary");

        assertThat(ok("collection", "set", "web", "--interval=/docs/=300ms", "--interval=.=30d", "--dry-run")
                        .out())
                .contains("touch 1 of 2 pages");
        ok("collection", "set", "web", "--interval=/docs/=300ms", "--interval=.=30d");
        afterMoreVisits("/docs/a", 3);
        assertThat(site.calls("/blog/b")).hasSize(1);

        // A retired page comes back with the scope, and a purged one does not.
        ok("purge", site.url("/blog/c"), "--yes");
        ok("collection", "set", "web", "--unset=exclude");
        until(() -> site.calls("/blog/b").size() == 2);
        afterMoreVisits("/docs/a", 5);
        assertThat(site.calls("/blog/c")).hasSize(1);
        until(() -> pages("web") == 3);
        assertThat(kinds("web")).containsOnly("new");
    }

    @Test
    void aBusyCollectionKeepsToItsBudgetAndLeavesASmallOneItsTurnAndAPausedOneGetsNone() {
        serveManyPages();
        add("busy", site.url("/busy/0"), "--budget=4/s", OFTEN);
        until(() -> busyCalls() >= 5);
        add("small", site.url("/shop"), OFTEN);
        until(() -> !site.calls("/shop").isEmpty());
        long began = System.nanoTime();
        long before = busyCalls();
        afterMoreVisits("/shop", 10);
        until(() -> busyCalls() > before + 10);
        // A scheduler may save up a few fetches.
        assertThat((double) busyCalls() - before).isLessThan(4 * (System.nanoTime() - began) / 1e9 + 10);
        assertThat(json("status", "--json", "--collection=busy")
                        .getJsonObject("rate")
                        .getDouble("budget_per_second"))
                .isEqualTo(4);

        ok("collection", "pause", "busy");

        until(() -> {
            long seen = busyCalls();
            afterMoreVisits("/shop", 8);
            return busyCalls() == seen;
        });
        long paused = busyCalls();
        ok("budget", "none", "--collection=busy");
        ok("collection", "resume", "busy");
        until(() -> busyCalls() > paused + 200);
    }

    @Test
    void seedsHeadersUrlRulesAndRetentionAreEachCollectionsOwn() throws IOException {
        site.otherwise(call -> call.html("<p>Any page"));
        add("private", "--site-header=127.0.0.1 X-Key: s3cret", "--strip-param=view", "--keep-versions=2", OFTEN);
        ok("seed", "--collection=private", site.url("/shop?view=wide"));
        ok("seed", site.url("/open?view=wide"));
        until(() -> kinds("private").size() == 1 && kinds("default").size() == 1);
        assertThat(site.calls("/shop").get(0).header("X-Key")).isEqualTo("s3cret");
        assertThat(site.calls("/open?view=wide").get(0).header("X-Key")).isEmpty();
        assertThat(ok("cat", site.url("/shop?view=narrow")).out()).contains("Price 10");
        assertThat(run("seed", "--collection=nobody", site.url("/")).err()).contains("there is no collection nobody");

        // What was shown as hidden stays in force when it is applied again.
        String shown = ok("collection", "show", "private").out();
        assertThat(shown
                        + ok("collection", "show", "private", "--history").out()
                        + ok("audit").out()
                        + crawl.err())
                .doesNotContain("s3cret");
        assertThat(new Perennial()
                        .withInput(shown.replace("labels: {}", "labels: {team: sales}"))
                        .execute(withStorage("collection", "apply", "-"))
                        .out())
                .contains("at version 2");
        price.set(1_000_000);
        until(() -> ok("cat", site.url("/shop")).out().contains("Price 1000000"));
        afterMoreVisits("/shop", 5);
        assertThat(site.calls("/shop")).allMatch(call -> "s3cret".equals(call.header("X-Key")));
        price.set(7);
        until(() -> ok("cat", site.url("/shop")).out().contains("Price 7"));
        afterMoreVisits("/shop", 2);
        until(() -> ok("history", site.url("/shop"), "--json").out().lines().count() == 2);

        crawl.stop();
        end.join();
        try (Stream<Path> files = Files.list(directory.resolve("data/warc"))) {
            for (Path file : files.filter(one ->
                            one.toString().endsWith(".warc.gz") && one.toFile().length() > 0)
                    .toList()) {
                try (InputStream records = new GZIPInputStream(Files.newInputStream(file))) {
                    assertThat(new String(records.readAllBytes(), UTF_8)).doesNotContain("s3cret");
                }
            }
        }
    }

    @Test
    void aSeedDoesNotWaitInTheBacklogOfAnotherCollectionThatKnowsIt() {
        serveManyPages();
        ok("collection", "add", "busy", site.url("/busy/0"), "--delay=200ms");
        until(() -> busyCalls() >= 3);

        add("small", site.url("/busy/299"), "--max-depth=0");

        until(() -> !site.calls("/busy/299").isEmpty());
        assertThat(site.targets().indexOf("/busy/299")).isLessThan(250);
    }

    private void serveManyPages() {
        String links = IntStream.range(0, 300)
                .mapToObj(page -> "<a href=/busy/" + page + ">" + page + "</a>")
                .collect(Collectors.joining());
        site.otherwise(call -> call.html("<p>" + call.target() + links));
    }

    private void add(Object... words) {
        ok(Stream.concat(
                        Stream.of("collection", "add", words[0], "--delay=0", "--min-interval=200ms"),
                        Stream.of(words).skip(1))
                .toArray());
    }

    private long busyCalls() {
        return site.targets().stream()
                .filter(target -> target.startsWith("/busy/"))
                .count();
    }

    private void afterMoreVisits(String target, int more) {
        int seen = site.calls(target).size();
        until(() -> site.calls(target).size() >= seen + more);
    }

    private long pages(String collection) {
        return json("status", "--json", "--collection", collection).getLong("pages");
    }

    private List<String> kinds(String collection) {
        return events(collection).stream().map(event -> event.getString("kind")).toList();
    }

    private List<JsonObject> events(String collection) {
        return run("changes", "--collection", collection)
                .out()
                .lines()
                .map(JsonObject::new)
                .toList();
    }

    private void until(Callable<Boolean> condition) {
        await().atMost(PATIENCE)
                .pollInSameThread()
                .pollInterval(Duration.ofMillis(250))
                .failFast(() -> assertThat(end).as(crawl.err()).isNotDone())
                .until(condition);
    }

    private JsonObject json(Object... words) {
        return new JsonObject(ok(words).out());
    }

    private Perennial.Result ok(Object... words) {
        Perennial.Result result = run(words);
        assertThat(result.status()).as(result.err()).isZero();
        return result;
    }

    private Perennial.Result run(Object... words) {
        return Perennial.run(withStorage(words));
    }

    private Object[] withStorage(Object... words) {
        return Stream.concat(Stream.of(words), storage.stream()).toArray();
    }
}
