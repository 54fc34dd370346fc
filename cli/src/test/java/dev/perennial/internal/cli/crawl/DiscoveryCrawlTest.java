package dev.perennial.internal.cli.crawl;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.awaitility.Awaitility.await;

import dev.perennial.internal.cli.Perennial;
import dev.perennial.internal.testkit.ScriptedServer;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Real crawls on loopback, judged from the server's log. */
class DiscoveryCrawlTest {
    private static final int WINDOW = 120;
    private static final Duration PATIENCE = Duration.ofMinutes(2);

    private final ScriptedServer server = new ScriptedServer();
    private final Random random = new Random(1);

    @TempDir
    Path data;

    private Perennial crawler;
    private CompletableFuture<Perennial.Result> crawl;

    @AfterEach
    void stop() throws Exception {
        try (server) {
            crawler.stop();
            assertThat(crawl.get(1, TimeUnit.MINUTES).status())
                    .as(crawler.err())
                    .isZero();
        }
    }

    @Test
    void ofPagesThatAlwaysChangeOneThatLeadsToNewOnesIsVisitedMostAndItsMirrorIsNot() {
        long start = System.nanoTime();
        ScriptedServer.Script news = call -> {
            long latest = (call.nanos() - start) / 100_000_000;
            call.html(story() + links("/article/", Math.max(0, latest - 20), latest));
        };
        server.on("/", call -> call.html("<a href=/news></a><a href=/latest></a>" + links("/ticker/", 0, 20)))
                .on("/news", news)
                .on("/latest", news)
                .otherwise(call -> call.html(call.target().startsWith("/ticker") ? story() : call.target()));
        start();

        await().atMost(PATIENCE).untilAsserted(() -> {
            List<String> window = window();
            int first = Collections.frequency(window, "/news");
            int second = Collections.frequency(window, "/latest");
            double perTicker = window.stream()
                            .filter(target -> target.startsWith("/ticker"))
                            .count()
                    / 20.0;
            assertThat(Math.max(first, second)).isGreaterThan(10).isGreaterThan((int) (4 * perTicker));
            assertThat(Math.min(first, second)).isLessThanOrEqualTo(Math.max(first, second) / 3);
            assertThat(read("why", server.url(first > second ? "/news" : "/latest")))
                    .contains("It is visited for its yield")
                    .containsPattern("Yield +a new page about once in");
        });
        assertThat(read("status")).containsPattern("New URLs +get .* \\(adaptive\\)");
    }

    @Test
    void newUrlsGetTheShareThatWasFixed() {
        server.on("/", call -> call.html(links("/ticker/", 0, 20) + links("/archive/", 0, 2000)))
                .otherwise(call -> call.html(story()));
        start("--discovery-share", "25%");

        await().atMost(PATIENCE).untilAsserted(() -> {
            List<String> log = server.targets();
            assertThat(log).hasSizeGreaterThan(2 * WINDOW);
            int firstFetches = Set.copyOf(log).size()
                    - Set.copyOf(log.subList(0, log.size() - WINDOW)).size();
            assertThat((double) firstFetches / WINDOW).isCloseTo(0.25, within(0.03));
        });
        assertThat(read("status")).contains("get 25.0% of the fetches while revisits wait too (fixed)");
        assertThat(read("status", "--json")).containsPattern("\"share\" ?: ?0.25");
    }

    private void start(String... flags) {
        List<Object> args = new ArrayList<>(List.of("crawl", server.url("/"), "--http", "off", "--budget", "80/s"));
        args.addAll(List.of("--delay", 0, "--min-interval", "50ms"));
        args.addAll(List.of(flags));
        crawler = perennial();
        crawl = crawler.start(args.toArray());
    }

    private String read(Object... args) {
        return perennial().execute(args).out();
    }

    Perennial perennial() {
        return new Perennial().withVariable("PERENNIAL_DATA", data);
    }

    private List<String> window() {
        List<String> log = server.targets();
        return log.subList(Math.max(0, log.size() - WINDOW), log.size());
    }

    /** Words that no earlier visit has seen, so that every visit finds a change. */
    private String story() {
        return Stream.generate(
                        () -> Long.toString(random.nextLong(1L << 30), 26).replaceAll("\\d", "e"))
                .limit(40)
                .collect(Collectors.joining(" ", "<main><p>", ".</p></main>"));
    }

    private static String links(String prefix, long from, long to) {
        return LongStream.range(from, to)
                .mapToObj(i -> "<a href=" + prefix + i + "></a>")
                .collect(Collectors.joining());
    }
}
