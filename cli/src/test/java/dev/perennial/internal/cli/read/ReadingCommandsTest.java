package dev.perennial.internal.cli.read;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.google.protobuf.ByteString;
import dev.perennial.internal.bus.MessageEnvelope;
import dev.perennial.internal.bus.Topic;
import dev.perennial.internal.cli.CommandLines;
import dev.perennial.internal.cli.Perennial;
import dev.perennial.internal.core.settings.Settings;
import dev.perennial.internal.runtime.backend.BackendConfig;
import dev.perennial.internal.runtime.backend.CrawlBackend;
import io.vertx.core.json.JsonObject;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The reading and operator commands against one real crawl: while it runs, and at last when it has stopped. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class ReadingCommandsTest {
    private HarbourCrawl crawl;
    private HarbourSite site;
    private Settings settings;

    List<Object> storageFlags(Path data) {
        return List.of("--data", data);
    }

    @BeforeAll
    void start(@TempDir Path data) throws IOException {
        List<Object> storage = storageFlags(data);
        settings = CommandLines.storageOf(storage);
        crawl = new HarbourCrawl(storage.toArray());
        site = crawl.site;
    }

    @AfterAll
    void stop() throws IOException {
        crawl.close();
    }

    @Test
    void changesResumeFromACursorOrATime() {
        List<JsonObject> all = crawl.json("changes");
        JsonObject changed = all.stream()
                .filter(event -> event.getString("kind").equals("changed"))
                .findFirst()
                .orElseThrow();

        assertThat(changed.getString("title")).isEqualTo("Harbour news");
        assertThat(changed.getJsonArray("added").encode()).contains("at ten");
        assertThat(changed.getJsonArray("removed").encode()).contains("at nine");
        assertThat(crawl.json("changes", "--cursor", all.get(7).getString("cursor")))
                .isEqualTo(all.subList(8, 10));
        assertThat(crawl.json("changes", "--since", crawl.beforeEdit)).isEqualTo(all.subList(8, 10));
        assertThat(crawl.out("changes", "--site", "other.test")).isEmpty();
    }

    @Test
    void versionsAreListedPrintedAndCompared() {
        String news = site.url("news");

        assertThat(crawl.out("history", news)).hasLineCount(2).containsSubsequence("changed", "new");
        assertThat(crawl.out("cat", news)).isEqualTo(HarbourSite.news("ten"));
        assertThat(crawl.out("cat", news + "#top", "--at", crawl.beforeEdit)).isEqualTo(HarbourSite.news("nine"));
        assertThat(crawl.out("diff", news))
                .containsSubsequence("\n-The ferry leaves at nine", "\n+The ferry leaves at ten", "\n Café open.");
        assertThat(crawl.out("cat", site.url("new"))).contains("moved to the quay");
        assertThat(crawl.out("cat", site.url("offer"))).contains("A dinghy");
    }

    @Test
    void aPageIsPrintedAndExportedAsText() {
        String news = site.url("news");
        assertThat(crawl.out("cat", news, "--format", "text", "--at", crawl.beforeEdit)
                        .lines())
                .containsExactly(
                        "Harbour news", "The ferry leaves at nine every morning, whatever the weather.", "Café open.");
        assertThat(crawl.json("cat", news, "--format", "main", "--json").get(0).getString("title"))
                .isEqualTo("Harbour news");
        String markdown = crawl.out("cat", site.url(""), "--format", "markdown");
        assertThat(markdown).contains("# Harbour\n", "[news](" + news + ")");
        assertThat(crawl.json("export", "--format", "jsonl", "--text", "markdown"))
                .map(line -> line.getString("text"))
                .contains(markdown.strip());
    }

    @Test
    void whyExplainsEveryKindOfPage() {
        assertThat(crawl.out("why", site.url("news"))).contains("live", "Change rate", "Next visit", "found a change");
        assertThat(crawl.out("why", site.url("offer"))).contains("It answered 404.");
        assertThat(crawl.out("why", site.url("private"))).contains("robots.txt forbids it.");
        assertThat(crawl.out("why", site.url("new"))).containsPattern("Alias +" + site.url("old"));
        assertThat(crawl.out("why", site.url("old"))).contains("It redirects to " + site.url("new"));
        assertThat(crawl.out("why", site.url("a/a/a/a/a/a/a/a"))).contains("would refuse a link to it: trap");
        assertThat(crawl.out("why", site.url("markup"))
                        + crawl.out("history", site.url("markup"))
                        + crawl.out("changes"))
                .contains("<img src=x")
                .doesNotContain("\033");
    }

    @Test
    void theTextIsExportedAsOfAMoment() {
        Function<Object, Map<String, String>> textAt =
                time -> crawl.json("export", "--format", "jsonl", "--at", time).stream()
                        .collect(Collectors.toMap(line -> line.getString("url"), line -> line.getString("text")));

        assertThat(textAt.apply(crawl.beforeEdit))
                .hasSize(7)
                .hasEntrySatisfying(site.url("news"), text -> assertThat(text).contains("at nine"));
        assertThat(textAt.apply(Instant.now()))
                .doesNotContainKey(site.url("offer"))
                .hasEntrySatisfying(
                        site.url("news"),
                        text -> assertThat(text).contains("at ten").doesNotContain("<p>"));
        assertThat(crawl.out("export", "--format", "cdxj").lines().toList())
                .hasSizeGreaterThan(10)
                .isSorted();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            cat SITE/news --at 2001-01-01          | 1 | its first is of
            cat SITE/absent                        | 1 | no version of
            cat SITE/style.css --format main       | 1 | none is read from text/css
            cat SITE/news --json                   | 2 | --json needs --format
            export --format cdxj --text main       | 2 | only for --format jsonl
            history SITE/private                   | 1 | robots.txt forbids it
            diff SITE/plain                        | 1 | no version before
            export --format wacz --site other.test | 1 | no page of other.test
            pause other.test                       | 1 | no site other.test
            refetch SITE/absent                    | 1 | not in the crawl
            why ftp://example.org/                 | 2 | not an http or https URL
            changes --since yesterday              | 2 | is not a time
            export --format zip                    | 2 | one of wacz, cdxj, jsonl
            export --format cdxj -o /absent/x.cdxj | 2 | /absent is not a directory
            reweigh SITE/news 0                    | 2 | not a weight
            budget 5                               | 2 | such as 50/s
            """)
    void whatCannotBeDoneGetsOneLine(String command, int status, String error) {
        Perennial.Result result =
                crawl.run((Object[]) command.replace("SITE/", site.url("")).split(" "));

        assertThat(result.status()).isEqualTo(status);
        assertThat(result.err()).hasLineCount(1).contains(error);
        assertThat(result.out()).isEmpty();
    }

    @Test
    void aTakenPortIsAClearError(@TempDir Path other) throws IOException {
        try (ServerSocket taken = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            Perennial.Result result = Perennial.run(
                    "crawl", site.url(""), "--data", other, "--http", "127.0.0.1:" + taken.getLocalPort());

            assertThat(result.status()).isEqualTo(2);
            assertThat(result.err()).hasLineCount(1).contains("cannot listen on 127.0.0.1:" + taken.getLocalPort());
        }
    }

    @Test
    @Order(Integer.MAX_VALUE - 2)
    void followSeesNewEventsAndBadSeedsBecomeDeadLetters() {
        Perennial follower = new Perennial();
        CompletableFuture<Perennial.Result> followed = follower.start(crawl.withStorage("changes", "--follow"));
        await().atMost(Duration.ofMinutes(1)).until(() -> follower.out().contains("gone"));
        crawl.out("seed", site.url("unlinked"));
        await().atMost(Duration.ofMinutes(1)).until(() -> follower.out().contains("Nothing links here"));
        follower.stop();
        assertThat(followed.join().status()).isZero();

        try (CrawlBackend backend = CrawlBackend.attach(BackendConfig.from(settings))) {
            backend.bus().sendAll(List.of(new MessageEnvelope<>(Topic.SEEDS, "", ByteString.copyFromUtf8("ftp://x"))));
        }
        crawl.awaitOutput(out -> out.contains("not an http or https URL"), "dead-letters");
    }

    @Test
    @Order(Integer.MAX_VALUE - 1)
    void theOperatorSteersARunningCrawl() {
        crawl.out("reweigh", site.url("plain"), "2.5");
        crawl.out("remove", site.url("etag"));
        crawl.out("budget", "1/d");
        crawl.out("pause", site.url(""));

        crawl.awaitOutput(out -> out.contains("\"weight\":2.5"), "why", "--json", site.url("plain"));
        crawl.awaitOutput(out -> out.contains("It was removed"), "why", site.url("etag"));
        crawl.awaitOutput(out -> out.contains("of a budget of 1/d") && out.contains("/s would do"), "status");
        crawl.awaitOutput(out -> out.contains("127.0.0.1"), "sites", "--state", "paused");
        crawl.out("resume", "127.0.0.1");
        crawl.awaitOutput(out -> !out.contains("paused"), "sites", "127");
    }

    @Test
    @Order(Integer.MAX_VALUE)
    void aStoppedCrawlCanStillBeReadAndServed() throws IOException {
        crawl.stop();

        JsonObject status = crawl.json("status", "--json").get(0);
        assertThat(status.getString("state")).isEqualTo("stopped");
        assertThat(status.getJsonObject("events")).isEqualTo(JsonObject.of("new", 9, "changed", 1, "gone", 1));
        assertThat(crawl.run("remove-site", "127.0.0.1").err()).contains("The crawl is not running");

        Perennial console = new Perennial();
        CompletableFuture<Perennial.Result> served =
                console.start(crawl.withStorage("console", "--http", "127.0.0.1:0"));
        assertThat(URI.create(HarbourCrawl.consoleUrl(console) + "api/v1/status")
                        .toURL()
                        .openStream())
                .asString(UTF_8)
                .contains("\"state\":\"stopped\"");
        console.stop();
        assertThat(served.join().status()).isZero();
    }
}
