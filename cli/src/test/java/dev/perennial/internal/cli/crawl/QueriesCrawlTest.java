package dev.perennial.internal.cli.crawl;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.perennial.internal.cli.ClusterPlace;
import dev.perennial.internal.cli.Perennial;
import dev.perennial.internal.cli.Perennial.Result;
import io.vertx.core.json.JsonObject;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class QueriesCrawlTest {
    private static final Duration PATIENCE = Duration.ofMinutes(3);
    private static final List<String> PACE = List.of("--delay=0", "--min-interval=50ms", "--budget=30/s", "--http=off");
    private static final int WINDOW = 48;

    @TempDir
    private Path directory;

    @Test
    void theServerSeesMoreVisitsToThePageWhoseChangesAlterResults() throws IOException {
        List<Object> data = List.of("--data", directory.resolve("data"));
        try (NewsSite site = new NewsSite()) {
            assertThat(Perennial.run(args("crawl", data, site.urls(), PACE, "--once"))
                            .status())
                    .isZero();
            assertThat(why(data, site, NewsSite.NEWS).containsKey("search")).isFalse();

            Perennial crawl = new Perennial();
            CompletableFuture<Result> result = crawl.start(args("crawl", data, PACE, "--queries", queries()));
            try {
                awaitTheEffect(site);
            } finally {
                crawl.stop();
            }
            assertThat(result.join().err()).contains("Took 2 queries with 3 terms", "'storm', in 75.0% of searches");
            assertExplained(data, site);
            assertThat(Perennial.run(args("why", data, site.url(NewsSite.NEWS))).out())
                    .containsPattern("Search +weight \\d.*Its changes have altered search results")
                    .containsPattern("Found for +(storm|flood) \\(rank 1\\)");

            assertThat(Perennial.run(args("crawl", data, PACE, "--once")).err()).contains("last ran with --queries");
            assertThat(why(data, site, NewsSite.NEWS).containsKey("search")).isFalse();
        }
    }

    @Test
    void onAClusterOnlyTheSchedulerNeedsTheFile() throws IOException {
        List<Object> cluster = ClusterPlace.create(directory).flags();
        Map<Perennial, CompletableFuture<Result>> roles = new HashMap<>();
        try (NewsSite site = new NewsSite()) {
            assertThat(Perennial.run(args("seed", cluster, "--partitions=2", site.urls()))
                            .status())
                    .isZero();
            for (String role : List.of("scheduler", "fetcher", "parser", "parser", "estimator", "estimator")) {
                Perennial process = new Perennial();
                List<Object> file = role.equals("scheduler") ? List.of("--queries", queries()) : List.of();
                roles.put(process, process.start(args(role, cluster, PACE, "--allow-net=127.0.0.1", file)));
            }
            // At this pace every page is always due here, so only the weights can show the effect.
            await().atMost(PATIENCE).until(() -> site.log().size() > WINDOW / 2);
            await().atMost(PATIENCE).untilAsserted(() -> assertExplained(cluster, site));
        } finally {
            roles.keySet().forEach(Perennial::stop);
            roles.values().forEach(CompletableFuture::join);
        }
        assertThat(roles.values())
                .allSatisfy(role ->
                        assertThat(role.join().status()).as(role.join().err()).isZero());
    }

    @ParameterizedTest
    @CsvSource(delimiter = '@', textBlock = """
            storm,3/flood,many @ q.csv, line 2: the frequency 'many' is not a number
            query,frequency    @ there is no query in
            the,5/storm,0      @ with a frequency above 0 and more than stop words
            """)
    void aBadFileStopsTheCommandBeforeAnythingIsMade(String text, String message) throws IOException {
        Path file = Files.writeString(directory.resolve("q.csv"), text.replace('/', '\n'));
        Path data = directory.resolve("data");
        Result result = Perennial.run(
                "crawl", "http://127.0.0.1:1/", "--once", "--http=off", "--data", data, "--queries", file);
        assertThat(result.status()).isEqualTo(2);
        assertThat(result.err()).contains(message).hasLineCount(1);
        assertThat(data).doesNotExist();
    }

    /** Every page changes as often as every other, so without the queries each would get an eighth of the visits. */
    private static void awaitTheEffect(NewsSite site) {
        await().atMost(PATIENCE).untilAsserted(() -> {
            List<String> log = site.log();
            assertThat(log).hasSizeGreaterThan(WINDOW);
            List<String> latest = log.subList(log.size() - WINDOW, log.size());

            assertThat(Collections.frequency(latest, NewsSite.NEWS)).isGreaterThan(WINDOW / 3);
        });
        int sinceThen = site.log().size();
        await("no page is abandoned")
                .atMost(PATIENCE)
                .untilAsserted(
                        () -> assertThat(site.log().stream().skip(sinceThen)).containsAll(NewsSite.CHATTER));
    }

    private static void assertExplained(List<Object> storage, NewsSite site) {
        assertThat(why(storage, site, NewsSite.NEWS).getJsonObject("search").getDouble("weight"))
                .isGreaterThan(2);
        JsonObject chatter = why(storage, site, NewsSite.CHATTER.get(0)).getJsonObject("search");
        assertThat(chatter.getDouble("weight")).isLessThan(0.8);
        assertThat(chatter.getString("explanation")).contains("it matches no query", "visited less often");
    }

    private static JsonObject why(List<Object> storage, NewsSite site, String path) {
        return new JsonObject(
                Perennial.run(args("why", "--json", storage, site.url(path))).out());
    }

    /** As a spreadsheet saves "Unicode text". */
    private Path queries() throws IOException {
        String text = "\uFEFFQuery\tCount\r\nstorm warning\t30\r\nflood\t10\r\n";
        return Files.writeString(directory.resolve("queries.txt"), text, StandardCharsets.UTF_16LE);
    }

    private static Object[] args(Object... parts) {
        return Stream.of(parts)
                .flatMap(part -> part instanceof List<?> list ? list.stream() : Stream.of(part))
                .toArray();
    }
}
