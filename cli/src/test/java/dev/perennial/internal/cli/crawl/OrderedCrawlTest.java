package dev.perennial.internal.cli.crawl;

import static org.assertj.core.api.Assertions.assertThat;

import dev.perennial.internal.cli.ClusterPlace;
import dev.perennial.internal.cli.Perennial;
import dev.perennial.internal.cli.Perennial.Result;
import dev.perennial.internal.testkit.ScriptedServer;
import java.io.IOException;
import java.nio.file.Path;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A home page links to twelve sections. Each links to a leaf of its own and then to one popular page. */
class OrderedCrawlTest {
    private static final int SECTIONS = 12;

    private final ScriptedServer site = new ScriptedServer();
    private final Perennial perennial = new Perennial();

    @BeforeEach
    void build(@TempDir Path data) {
        perennial.withVariable("PERENNIAL_DATA", data);
        String sections = IntStream.range(0, SECTIONS)
                .mapToObj(i -> "<a href=/s" + i + ">" + (i == 9 ? "On <b>Orchids</b>" : "more") + "</a>")
                .collect(Collectors.joining());
        site.on("/", call -> call.html(sections));
        for (int i = 0; i < SECTIONS; i++) {
            String html =
                    (i == 9 ? "<title>Orchids</title>" : "") + "<a href=/leaf" + i + ">a</a><a href=/popular>b</a>";
            site.on("/s" + i, call -> call.html(html));
        }
        site.on("/robots.txt", call -> call.respond(404, "")).otherwise(call -> call.html("<p>The end."));
    }

    @AfterEach
    void close() throws IOException {
        site.close();
    }

    @Test
    void aPopularPageComesBeforePagesThatWereFoundEarlier() {
        crawl("--order", "backlinks", "--delay", "60ms");

        assertThat(site.targets()).hasSize(2 * SECTIONS + 3).containsSubsequence("/popular", "/leaf0");
        assertThat(perennial.execute("why", site.url("/popular")).out()).contains("8 (backlinks 12,");
    }

    @Test
    void aTopicIsFollowedFromTheTextOfALink() {
        crawl("--order", "topic:orchid", "--delay", "60ms");

        assertThat(site.targets()).containsSubsequence("/s9", "/s0").containsSubsequence("/leaf9", "/leaf0");
        assertThat(perennial.execute("why", "--json", site.url("/s9")).out())
                .contains("\"factor\":8,\"on_topic\":true");
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aFullCollectionMakesRoomForABetterPage(boolean cluster, @TempDir Path data) {
        if (cluster) {
            ClusterPlace.create(data).configure(perennial, 3);
        }

        crawl("--order", "backlinks", "--max-pages", 5, "--delay", 0);

        assertThat(site.targets()).contains("/popular").hasSizeLessThan(9);
        assertThat(perennial.execute("status").out())
                .containsPattern("Pages +5 ")
                .contains("URLs, by --max-pages");
        assertThat(perennial.execute("why", site.url("/s11")).out()).contains("--max-pages is reached");
    }

    private void crawl(Object... flags) {
        Result crawl = perennial.execute(Stream.concat(
                        Stream.of("crawl", site.url("/"), "--once", "--for", "3m", "--http", "off"), Stream.of(flags))
                .toArray());
        assertThat(crawl.status()).as(crawl.err()).isZero();
    }
}
