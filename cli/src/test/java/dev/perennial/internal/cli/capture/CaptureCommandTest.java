package dev.perennial.internal.cli.capture;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.google.common.collect.Lists;
import dev.perennial.internal.cli.ChildProcess;
import dev.perennial.internal.cli.Perennial;
import dev.perennial.internal.cli.Perennial.Result;
import dev.perennial.internal.testkit.ScriptedServer;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.w3c.dom.Document;

class CaptureCommandTest {
    private final PaperSite site = new PaperSite("127.0.0.1");
    private final PaperSite other = new PaperSite("127.0.0.2");

    @TempDir
    private Path data;

    @AfterEach
    void closeSites() throws IOException {
        site.close();
        other.close();
    }

    @Test
    void sharpFetchesTheHottestPagesOfASitemapInTheMiddle() throws IOException {
        List.of("/", "/a", "/b", "/c", "/d", "/e").forEach(path -> site.page(path, "Text"));
        site.sitemap("/", "hourly", "/a", "monthly", "/b", "never", "/c", "daily", "/d", "yearly", "/e", "weekly");

        PrintedReport report = capture("--strategy", "sharp");

        assertThat(site.log()).containsExactly("/robots.txt", "/sitemap.xml", "/b", "/a", "/c", "/", "/e", "/d");
        assertThat(report.counts("pages", "coherent", "incoherent", "unverified"))
                .containsExactly(6, 0, 0, 6);
        assertThat(report.text("planned")).isEqualTo("offline");
        assertThat(report.text("rates")).isEqualTo("{\"sitemap\":6}");
        // These hints come to 4.42e-4 changes a second, and blur lies between a quarter and a half of those in the
        // span.
        double changes = 4.42e-4 * report.json().get("span_seconds").asDouble();
        assertThat(report.json().get("blur").asDouble()).isBetween(0.249 * changes, 0.501 * changes);
        List<ScriptedServer.Call> calls = site.server.calls();
        for (int i = 1; i < calls.size(); i++) {
            assertThat(calls.get(i).nanos() - calls.get(i - 1).nanos()).isGreaterThanOrEqualTo(10_000_000);
        }
    }

    @Test
    void aSecondCaptureIsPlannedFromTheFirstAndComparedWithIt() throws Exception {
        site.page("/", "Front", "/news", "/docs")
                .page("/news", "News", "/news/live", "/news/old")
                .page("/news/live", "Live NOW")
                .page("/news/old", "Old")
                .page("/docs", "Docs", "/docs/1", "/docs/2")
                .page("/docs/1", "One")
                .page("/docs/2", "Two");

        PrintedReport first = capture();

        List<String> log = site.log();
        assertThat(log.subList(8, 15))
                .isEqualTo(Lists.reverse(log.subList(1, 8)))
                .doesNotHaveDuplicates();
        assertThat(first.counts("pages", "coherent", "incoherent", "new")).containsExactly(7, 6, 1, 7);
        assertThat(first.text("planned")).isEqualTo("online");
        assertThat(first.tree())
                .containsExactly(
                        "/ unchanged -", "/news unchanged 0", "3 unchanged 0", "/news/live changed 1", "1 unchanged 1");

        site.page("/news", "News", "/news/live", "/news/a&b")
                .page("/news/a&b", "Fresh")
                .remove("/news/old");
        PrintedReport second = capture();

        log = site.log();
        assertThat(log).hasSize(1 + 8 + 7);
        // The hot page is innermost among those that were known, and the rest is planned again for the new one.
        assertThat(log.stream()
                        .filter(path -> !path.equals("/news/a&b"))
                        .toList()
                        .subList(7, 9))
                .containsOnly("/news/live");
        assertThat(second.text("previous")).isEqualTo(first.text("id"));
        assertThat(second.counts("pages", "new", "changed", "gone", "unchanged"))
                .containsExactly(7, 1, 2, 1, 4);
        assertThat(second.tree())
                .containsExactly(
                        "/ unchanged -",
                        "/news links_changed 0",
                        "3 unchanged 0",
                        "/news/a&b new 1",
                        "/news/live changed 1",
                        "/news/old missing 1");
        assertThat(second.records())
                .filteredOn(record -> record.matches(".* /(docs/1|news/live)"))
                .containsExactlyInAnyOrder(
                        "response /docs/1",
                        "revisit /docs/1",
                        "revisit /docs/1",
                        "response /news/live",
                        "response /news/live");
        Document graph = DocumentBuilderFactory.newInstance()
                .newDocumentBuilder()
                .parse(Path.of(second.text("graphml")).toFile());
        assertThat(graph.getElementsByTagName("edge").getLength()).isEqualTo(5);
        assertThat(graph.getElementsByTagName("node").item(3).getTextContent()).contains(site.url("/news/a&b"), "new");

        Result third = Perennial.run("capture", site.url("/"), "--data", data, "--delay", 0, "--strategy", "sharp");
        assertThat(third.out())
                .contains(
                        "6 coherent, 1 incoherent, since the previous capture", "0 new, 1 changed, 0 gone, 6 unchanged")
                .endsWith(
                        "  /news\n    /news/live  [changed, incoherent]\n    1 page unchanged\n  3 pages unchanged\n");
    }

    @Test
    void onlyWhatShowsContentIsAPage() throws IOException {
        other.file("/look.css", "body { background: url(paper.png) }")
                .file("/paper.png", "png")
                .page("/far", "Far");
        site.file("/robots.txt", "User-agent: *\nDisallow: /private")
                .page(
                        "/",
                        "<img src=logo.png><link rel=stylesheet href=" + other.url("/look.css") + ">",
                        "/dead",
                        "/broken",
                        "/private",
                        "/robots.txt",
                        "/alias",
                        "/real",
                        "/away",
                        "/busy",
                        "/brief",
                        other.url("/far"))
                .file("/logo.png", "png")
                .page("/real", "Real");
        site.server
                .on("/broken", call -> call.respond(500, ""))
                .on("/alias", call -> call.redirect("/real"))
                .on("/away", call -> call.redirect(other.url("/far")))
                .on(
                        "/busy",
                        call -> call.respond(site.server.calls("/busy").size() == 1 ? 503 : 200, "", "Retry-After: 1"))
                .on("/brief", call -> call.respond(site.server.calls("/brief").size() == 1 ? 200 : 404, ""));

        PrintedReport report = capture("--allow-net", "127.0.0.2", "--schedule", "intervals");

        assertThat(report.counts("pages", "coherent", "incoherent", "offsite_requisites"))
                .containsExactly(5, 4, 1, 2);
        assertThat(report.text("skipped"))
                .isEqualTo("{\"failed\":1,\"not_found\":1,\"redirect\":2,\"robots_denied\":1}");
        assertThat(report.tree()).contains("/brief missing 0");
        assertThat(report.records()).contains("response /paper.png", "response /logo.png", "response /alias");
        assertThat(site.log()).doesNotContain("/private").containsOnlyOnce("/robots.txt", "/dead", "/broken", "/away");
        assertThat(other.log()).containsExactly("/robots.txt", "/look.css", "/paper.png");
    }

    @Test
    void aStoppedCrawlKeepsItsOtherSitesAndItsSchedule() throws IOException {
        site.page("/", "Front", "/a").page("/a", "A");
        other.page("/", "Front", "/b").page("/b", "B");
        Object[] crawl = {
            "crawl",
            site.url("/"),
            other.url("/"),
            "--data",
            data,
            "--delay",
            0,
            "--http",
            "off",
            "--min-interval",
            "200ms",
            "--max-interval",
            "400ms"
        };
        crawlUntilEachPageIsRevisited(crawl);

        PrintedReport report = capture("--schedule", "revisits");

        assertThat(report.text("rates")).isEqualTo("{\"history\":2}");
        assertThat(other.log()).isEmpty();
        List<String> log = site.log();
        assertThat(log).hasSize(5);
        assertThat(log.subList(1, 3)).isEqualTo(log.subList(3, 5));
        crawlUntilEachPageIsRevisited(crawl);
        assertThat(Perennial.run("status", "--data", data, "--json").out()).contains("\"pages\":4,");
    }

    @Test
    void aStoppedCaptureReportsWhatItHasAndIsNoBaseline() throws IOException {
        Perennial perennial = new Perennial();
        site.page("/", "Front", "/a").page("/a", "A", "/b");
        site.server.on("/b", call -> {
            perennial.stop();
            await().until(() -> perennial.err().contains("Stopping"));
            call.html("<a href=c>c</a>");
        });

        PrintedReport stopped = PrintedReport.of(
                perennial.execute("capture", site.url("/"), "--data", data, "--delay", 0, "--json"), 1);

        assertThat(perennial.err()).contains("the capture is incomplete: it was stopped");
        assertThat(stopped.text("complete")).isEqualTo("false");
        assertThat(stopped.records()).contains("response /", "response /a");
        assertThat(stopped.counts("coherent", "incoherent")).containsOnly(0);
        assertThat(capture("--schedule", "threshold").json().has("previous")).isFalse();
    }

    @Test
    void aKilledCaptureLeavesNothingInTheWayOfTheNext(@TempDir Path logs) throws Exception {
        site.page("/", "Front", "/a").page("/a", "A", "/b");
        site.server.on("/b", ScriptedServer.Call::drip);
        try (ChildProcess killed = new ChildProcess(logs, "capture", site.url("/"), "--data", data, "--delay", 0)) {
            await().atMost(Duration.ofMinutes(2))
                    .until(() -> !site.server.calls("/b").isEmpty());
            killed.signal("KILL");
            killed.awaitExit();
        }
        site.server.on("/b", call -> call.html("B"));
        site.log();

        PrintedReport report = capture();

        assertThat(report.counts("pages", "coherent", "new")).containsExactly(3, 3, 3);
        assertThat(site.log()).hasSize(1 + 3 + 3);
    }

    @Test
    void aStartPageThatRedirectsToAnotherHostTakesTheCaptureThere() throws IOException {
        site.server.on("/", call -> call.redirect(other.url("/")));
        other.page("/", "Front").page("/unlinked", "Text").sitemap("/unlinked", "daily");

        PrintedReport report = capture("--allow-net", "127.0.0.2");

        assertThat(report.counts("pages", "coherent")).containsExactly(2, 2);
        assertThat(other.log()).containsExactly("/robots.txt", "/sitemap.xml", "/", "/unlinked", "/unlinked", "/");
    }

    @Test
    void theLimitOfPagesIsStatedAndTextCanBeComparedWithoutItsMarkup() throws IOException {
        site.page("/", "Front <!-- NOW -->", "/1", "/2", "/3", "/4");
        List.of("/1", "/2", "/3", "/4").forEach(path -> site.page(path, "NOW"));
        Path wacz = data.resolve("new/site.wacz");

        PrintedReport report = PrintedReport.of(
                Perennial.run(
                        "capture",
                        site.url("/"),
                        "--data",
                        wacz.getParent(),
                        "--delay",
                        0,
                        "--json",
                        "--max-pages",
                        3,
                        "--compare",
                        "text",
                        "-o",
                        wacz),
                0);

        assertThat(report.counts("pages", "limit", "coherent", "incoherent")).containsExactly(3, 3, 1, 2);
        assertThat(wacz).isNotEmptyFile();
    }

    @Test
    void aStartPageThatCannotBeHadIsAFailureWithItsCause() {
        Result result = Perennial.run("capture", site.url("/"), "--data", data, "--delay", 0, "--json");

        assertThat(result.status()).isEqualTo(1);
        assertThat(result.out()).isEmpty();
        assertThat(result.err()).contains("nothing was captured: " + site.url("/") + ": HTTP 404");
    }

    @ParameterizedTest
    @CsvSource({
        "--strategy quick, '--strategy: ''quick'' is not one of coherent, sharp'",
        "--strategy sharp --schedule intervals, --strategy sharp makes none",
        "--confidence 0.9, --confidence needs --schedule",
        "--schedule threshold --confidence 95, not a number between 0 and 1",
        "--output /no/such/place.wacz, --output: /no/such is not a directory"
    })
    void wrongFlagsAreRefusedBeforeAnyRequest(String flags, String message) {
        Result result = Perennial.run(
                Stream.concat(Stream.of("capture", site.url("/"), "--data", data), Stream.of(flags.split(" ")))
                        .toArray());

        assertThat(result.status()).isEqualTo(2);
        assertThat(result.err()).contains(message);
        assertThat(site.log()).isEmpty();
    }

    private void crawlUntilEachPageIsRevisited(Object[] arguments) {
        Perennial perennial = new Perennial();
        List<Supplier<Integer>> counts = List.of(
                () -> site.server.calls("/").size(),
                () -> site.server.calls("/a").size(),
                () -> other.server.calls("/b").size());
        List<Integer> before = counts.stream().map(Supplier::get).toList();
        CompletableFuture<Result> crawl = perennial.start(arguments);
        try {
            await().atMost(Duration.ofMinutes(1))
                    .until(() ->
                            IntStream.range(0, 3).allMatch(i -> counts.get(i).get() >= before.get(i) + 3));
        } finally {
            perennial.stop();
        }
        assertThat(crawl.join().status()).isZero();
        site.log();
        other.log();
    }

    private PrintedReport capture(Object... flags) throws IOException {
        Stream<Object> usual =
                Stream.of("capture", site.url("/"), "--data", data, "--delay", "10ms", "--for", "2m", "--json");
        return PrintedReport.of(
                Perennial.run(Stream.concat(usual, Stream.of(flags)).toArray()), 0);
    }
}
