package dev.perennial.internal.cli.crawl;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.google.common.collect.ObjectArrays;
import dev.perennial.internal.cli.ExternalTool;
import dev.perennial.internal.cli.NeedsTools;
import dev.perennial.internal.cli.Perennial;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** MediaWiki, DokuWiki, WordPress and cgit, with 30 articles each, crawled without any rule that names them. */
@NeedsTools({ExternalTool.WEB_APPLICATIONS, ExternalTool.CURL})
class RealApplicationsTest {
    private static final String SCRIPT = "src/test/applications/applications";
    private static final String MEDIAWIKI = "127.0.8.1";
    private static final String DOKUWIKI = "127.0.8.2";
    private static final String WORDPRESS = "127.0.8.3";
    private static final String CGIT = "127.0.8.4";
    private static final ObjectMapper JSON = new ObjectMapper();

    @TempDir
    private static Path work;

    private static int port;
    private static Process servers;

    @TempDir
    private Path data;

    @BeforeAll
    static void serve() throws IOException {
        try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getByName(MEDIAWIKI))) {
            port = free.getLocalPort();
        }
        servers = script("serve").start();
        assertThat(servers.inputReader(UTF_8).readLine())
                .as(Files.readString(work.resolve("log")))
                .isEqualTo("ready");
    }

    @AfterAll
    static void stop() throws IOException, InterruptedException {
        servers.getOutputStream().close();
        servers.waitFor();
    }

    @Test
    void wikisAndBlogsEndSoonAndAnEditGivesFewEvents() throws IOException, InterruptedException {
        crawlOnce(home(MEDIAWIKI), home(DOKUWIKI), home(WORDPRESS));
        List<JsonNode> first = changes();
        Map.of(MEDIAWIKI, 150, DOKUWIKI, 150, WORDPRESS, 48).forEach((host, most) -> {
            assertThat(htmlPages(first, host)).hasSizeLessThanOrEqualTo(most);
            assertThat(htmlPages(first, host))
                    .filteredOn(url -> url.matches("(?i)[^&]*(\\?title=|\\?id=|\\d/|php/)station[-_]\\d+/?"))
                    .hasSize(30);
        });
        JsonNode before = status();

        assertThat(script("edit")
                        .redirectErrorStream(true)
                        .redirectOutput(work.resolve("edit.log").toFile())
                        .start()
                        .waitFor())
                .isZero();
        Perennial crawl = new Perennial();
        CompletableFuture<Perennial.Result> running = crawl.start(command("--min-interval=1s", "--max-interval=8s"));
        long pages = before.get("pages").asLong();
        try {
            await().atMost(Duration.ofMinutes(3))
                    .pollInterval(Duration.ofSeconds(1))
                    .failFast(running::isDone)
                    .ignoreExceptions()
                    .until(() -> status().get("revisits").asLong() > pages
                            && changes().stream()
                                            .filter(RealApplicationsTest::isTheEdit)
                                            .count()
                                    >= 3);
        } finally {
            crawl.stop();
            running.join();
        }
        List<JsonNode> later = changes().stream()
                .skip(first.size())
                .filter(event -> event.get("main").asBoolean())
                .toList();
        for (String host : List.of(MEDIAWIKI, DOKUWIKI, WORDPRESS)) {
            List<JsonNode> events = later.stream()
                    .filter(event -> event.get("url").asText().startsWith(home(host)))
                    .toList();
            System.out.println(
                    host + ": " + htmlPages(first, host).size() + " HTML pages, " + events.size() + " main events");
            assertThat(events).hasSizeLessThanOrEqualTo(6).anyMatch(RealApplicationsTest::isTheEdit);
        }
        assertThat(status().get("pages").asLong()).isLessThanOrEqualTo(pages + 10);
    }

    @Test
    void cgitSaysThatNofollowEndedItAndGivesAllFilesWithout() {
        assertThat(crawlOnce(home(CGIT))).contains("ended early", "--nofollow ignore");
        crawlOnce(home(CGIT), "--nofollow=ignore");
        System.out.println(CGIT + ": " + status().get("visits") + " visits");
        assertThat(status().get("visits").asLong()).isLessThanOrEqualTo(400);
        assertThat(htmlPages(changes(), CGIT))
                .filteredOn(url -> url.matches(".*/tree/station-\\d+\\.txt"))
                .hasSize(30);
    }

    private String crawlOnce(String... arguments) {
        Perennial.Result result = Perennial.run(ObjectArrays.concat(command(arguments), "--once"));
        assertThat(result.status()).as(result.err()).isZero();
        return result.err();
    }

    /** The exclusion keeps every request on the servers of this test, whatever their pages name. */
    private Object[] command(String... arguments) {
        return Stream.<Object>concat(
                        Stream.of(
                                "crawl",
                                "--data",
                                data,
                                "--http=off",
                                "--delay=0",
                                "--exclude=^https?://([^1]|[^/:]*/)"),
                        Stream.of(arguments))
                .toArray();
    }

    private List<JsonNode> changes() {
        return Perennial.run("changes", "--data", data)
                .out()
                .lines()
                .map(RealApplicationsTest::parse)
                .toList();
    }

    private JsonNode status() {
        return parse(Perennial.run("status", "--json", "--data", data).out());
    }

    private static boolean isTheEdit(JsonNode event) {
        return event.get("main").asBoolean()
                && event.get("url").asText().matches(".*[-_]7/?")
                && event.get("added").toString().contains("flood");
    }

    private static List<String> htmlPages(List<JsonNode> events, String host) {
        return events.stream()
                .filter(event -> event.path("media_type").asText().equals("text/html"))
                .map(event -> event.get("url").asText())
                .filter(url -> url.startsWith(home(host)))
                .toList();
    }

    private static JsonNode parse(String json) {
        try {
            return JSON.readTree(json);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static String home(String host) {
        return "http://" + host + ":" + port + "/";
    }

    private static ProcessBuilder script(String action) {
        return new ProcessBuilder(SCRIPT, action, work.toString(), String.valueOf(port));
    }
}
