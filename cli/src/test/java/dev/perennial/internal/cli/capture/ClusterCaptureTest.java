package dev.perennial.internal.cli.capture;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.perennial.internal.cli.ClusterPlace;
import dev.perennial.internal.cli.Perennial;
import dev.perennial.internal.cli.Perennial.Result;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ClusterCaptureTest {
    private ClusterPlace cluster;

    @Test
    void aCaptureRunsItsOwnRolesOrUsesThoseOfARunningCrawl(@TempDir Path data) throws IOException {
        cluster = ClusterPlace.create(data);
        try (PaperSite site = new PaperSite("127.0.0.1");
                PaperSite other = new PaperSite("127.0.0.2")) {
            site.page("/", "Front", "/a", "/b").page("/a", "NOW").page("/b", "B");
            other.page("/", "Other");
            Object[] capture = {"capture", site.url("/"), "--delay", "10ms", "--for", "4m", "--json"};

            PrintedReport alone = PrintedReport.of(onCluster().execute(capture), 0);
            assertThat(alone.counts("pages", "coherent", "incoherent")).containsExactly(3, 2, 1);

            Perennial crawl = onCluster();
            CompletableFuture<Result> crawled = crawl.start(
                    "crawl",
                    other.url("/"),
                    "--delay",
                    0,
                    "--http",
                    "off",
                    "--min-interval",
                    "100ms",
                    "--max-interval",
                    "200ms");
            try {
                // With the crawl's own intervals, the captured pages are revisited too.
                await().atMost(Duration.ofMinutes(4))
                        .until(() -> site.server.calls("/b").size() > 3);
                site.log();
                Result beside = onCluster().execute(capture);

                assertThat(beside.err()).contains("The running cluster fetches for this capture");
                assertThat(PrintedReport.of(beside, 0).counts("pages", "incoherent", "changed"))
                        .containsExactly(3, 1, 1);
                List<String> log = site.log();
                List<String> held = log.subList(log.indexOf("/robots.txt") + 1, log.indexOf("/robots.txt") + 7);
                assertThat(held).containsExactly(held.get(0), held.get(1), "/a", "/a", held.get(1), held.get(0));
                int seen = site.server.calls().size() + 6;
                int seenOfOther = other.server.calls().size() + 1;
                await().atMost(Duration.ofMinutes(1))
                        .until(() -> site.server.calls().size() > seen
                                && other.server.calls().size() > seenOfOther);
            } finally {
                crawl.stop();
            }
            assertThat(crawled.join().status()).as(crawl.err()).isZero();
        }
    }

    private Perennial onCluster() {
        return cluster.configure(new Perennial(), 2);
    }
}
