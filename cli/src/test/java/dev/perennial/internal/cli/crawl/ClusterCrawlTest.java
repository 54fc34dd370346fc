package dev.perennial.internal.cli.crawl;

import static org.assertj.core.api.Assertions.assertThat;

import dev.perennial.internal.cli.ClusterPlace;
import dev.perennial.internal.cli.Perennial;
import dev.perennial.internal.cli.Perennial.Result;
import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ClusterCrawlTest {
    @Test
    void onceWaitsForEveryPartitionAndForSeedsSentBeforehand(@TempDir Path data) throws IOException {
        Perennial perennial = ClusterPlace.create(data).configure(new Perennial(), 3);
        try (SmallSite site = new SmallSite(4)) {
            assertThat(perennial.execute("seed", site.url("/0")).status())
                    .as(perennial.err())
                    .isZero();
            Result crawl = perennial.execute(
                    "crawl", "--once", "--for", "4m", "--delay", 0, "--allow-net", "127.0.0.1", "--http", "off");
            assertThat(crawl.status()).as(crawl.err()).isZero();
            assertThat(crawl.err()).contains("Finished in", "4 pages on 1 site");
            assertThat(site.fetched()).containsExactly(0, 1, 2, 3);
        }
    }
}
