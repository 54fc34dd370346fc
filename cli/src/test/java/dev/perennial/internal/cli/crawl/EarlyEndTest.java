package dev.perennial.internal.cli.crawl;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.perennial.internal.cli.Perennial;
import dev.perennial.internal.testkit.ScriptedServer;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A crawl goes as far as it can, and says what kept it from going further. */
class EarlyEndTest {
    private final ScriptedServer site = new ScriptedServer();

    @TempDir
    private Path data;

    @AfterEach
    void closeSite() throws IOException {
        site.close();
    }

    @Test
    void aClosedPortHoldsUpNoOtherPage() throws IOException {
        String closed;
        try (ScriptedServer gone = new ScriptedServer()) {
            closed = gone.url("/");
        }
        String[] pages = IntStream.range(0, 20).mapToObj(n -> "/page/" + n).toArray(String[]::new);
        site.on("/", call -> call.html(LearningCrawlTest.links(closed) + LearningCrawlTest.links(pages)));
        Stream.of(pages).forEach(page -> site.on(page, call -> call.html("<p>This is " + page)));
        Perennial crawl = new Perennial();
        CompletableFuture<Perennial.Result> running =
                crawl.start("crawl", site.url("/"), "--data", data, "--http=off", "--delay=0");
        try {
            await().atMost(Duration.ofSeconds(60))
                    .untilAsserted(() -> assertThat(site.targets()).contains(pages));
        } finally {
            crawl.stop();
            running.join();
        }
        assertThat(Perennial.run("why", closed, "--data", data).out()).contains("waiting", "connection refused");
    }

    @Test
    void nofollowIsNamedAndCanBeIgnoredAfterwards() {
        site.on("/", call -> call.html("<meta name=robots content=nofollow><a href=/next>on</a>"))
                .on("/next", call -> call.html("<p>Next"));
        assertThat(crawlOnce("obey")).contains("The crawl ended early", "--nofollow ignore");
        assertThat(Perennial.run("why", site.url("/next"), "--data", data).out())
                .contains("--nofollow ignore");
        assertThat(crawlOnce("ignore")).doesNotContain("ended early", "--nofollow ignore");
        assertThat(site.targets()).contains("/next");
    }

    private String crawlOnce(String nofollow) {
        return Perennial.run(
                        "crawl",
                        site.url("/"),
                        "--once",
                        "--data",
                        data,
                        "--http=off",
                        "--delay=0",
                        "--nofollow",
                        nofollow)
                .err();
    }
}
