package dev.perennial.internal.cli.loop;

import static dev.perennial.internal.cli.loop.ObservedWeb.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import dev.perennial.internal.cli.ChildProcess;
import dev.perennial.internal.simulator.web.WebPage;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** An embedded crawl is killed with SIGKILL and started again. */
class KilledCrawlTest {
    private static final long SEED = 20;
    private static final int KILLS = 5;

    @TempDir
    Path directory;

    private ScenarioCommands commands() {
        return new ScenarioCommands(List.of("--data", directory.resolve("data")));
    }

    private ChildProcess crawl(Duration delay, List<String> seeds) throws IOException {
        Stream<String> words = Stream.of(
                "crawl", "--delay=" + delay.toMillis() + "ms", "--min-interval=1s", "--http=off", "--for=15m");
        return new ChildProcess(
                directory,
                commands().arguments(Stream.concat(words, seeds.stream()).toArray()));
    }

    private static void awaitRequests(ObservedWeb web, ChildProcess crawl, int count) throws IOException {
        eventually()
                .pollInterval(Duration.ofMillis(2))
                .until(() -> web.requests().size() >= count || !crawl.isAlive());
        assertThat(crawl.isAlive()).as(crawl.err()).isTrue();
    }

    @Test
    void killsAtRandomMomentsLoseNothingAndDoubleNothing() throws Exception {
        Duration delay = Duration.ofMillis(20);
        Random random = new Random(SEED);
        try (ObservedWeb web = new ObservedWeb(4, 50)) {
            for (int run = 0; run < KILLS; run++) {
                int before = web.requests().size();
                long started = System.currentTimeMillis();
                // The seeds are given once, so that a later run cannot make up for what an earlier one lost.
                try (ChildProcess crawl = crawl(delay, run == 0 ? web.server().seeds() : List.of())) {
                    awaitRequests(web, crawl, before + 2 + random.nextInt(70));
                }
                System.out.printf(
                        "Run %d made its first request after %d ms%n",
                        run, web.requests().get(before).timeMs() - started);
            }

            long lastStart = System.currentTimeMillis();
            try (ChildProcess crawl = crawl(delay, List.of())) {
                web.awaitRequestsSince(0, web.pages());
                web.awaitRequestsSince(lastStart, web.changingPages());
                eventually()
                        .until(() -> commands()
                                .events()
                                .keySet()
                                .containsAll(web.pages().stream()
                                        .map(web.server()::url)
                                        .toList()));
                crawl.signal("TERM");
                assertThat(crawl.awaitExit()).as(crawl.err()).isZero();
            }

            assertThat(web.server().log().politenessViolations(delay)).isEmpty();
            assertEachPageIsNewOnceAndArchived(web);
            assertArchiveIsWhole();
        }
    }

    private void assertEachPageIsNewOnceAndArchived(ObservedWeb web) {
        Map<String, List<ScenarioCommands.Event>> events = commands().events();
        assertThat(events.values().stream().flatMap(List::stream).map(ScenarioCommands.Event::id))
                .doesNotHaveDuplicates();
        for (WebPage page : web.pages()) {
            String url = web.server().url(page);
            assertThat(events.get(url))
                    .as(url)
                    .filteredOn(event -> event.kind().equals("new"))
                    .hasSize(1);
            assertThat(commands().run("cat", url))
                    .as(url)
                    .isIn(web.requests(page).stream().map(web::body).toList());
        }
    }

    /** A torn gzip member would throw. */
    private void assertArchiveIsWhole() throws IOException {
        File[] files = directory.resolve("data/warc").toFile().listFiles();
        assertThat(files).isNotEmpty().allMatch(file -> file.getName().endsWith(".warc.gz"));
        for (File file : files) {
            try (InputStream records = new GZIPInputStream(Files.newInputStream(file.toPath()))) {
                assertThat(records.transferTo(OutputStream.nullOutputStream())).isPositive();
            }
        }
    }

    /** The delay is longer than a restart takes, so only what the crawl remembers can keep it. */
    @Test
    void theDelayHoldsAcrossARestart() throws IOException {
        Duration delay = Duration.ofSeconds(6);
        try (ObservedWeb web = new ObservedWeb(1, 5)) {
            try (ChildProcess crawl = crawl(delay, web.server().seeds())) {
                awaitRequests(web, crawl, 1);
            }
            try (ChildProcess crawl = crawl(delay, List.of())) {
                awaitRequests(web, crawl, 2);
            }

            assertThat(web.server().log().politenessViolations(delay)).isEmpty();
        }
    }
}
