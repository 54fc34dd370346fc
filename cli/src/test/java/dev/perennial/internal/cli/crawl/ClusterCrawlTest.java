package dev.perennial.internal.cli.crawl;

import static org.assertj.core.api.Assertions.assertThat;

import dev.perennial.internal.cli.Perennial;
import dev.perennial.internal.cli.Perennial.Result;
import dev.perennial.internal.testkit.ClusterServers;
import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ClusterCrawlTest {
    @Test
    void onceWaitsForEveryPartitionAndForSeedsSentBeforehand(@TempDir Path data) throws IOException {
        ClusterServers.startBoth();
        String name = ClusterServers.uniqueName();
        Perennial perennial = new Perennial()
                .withVariable("PERENNIAL_KAFKA", ClusterServers.kafka())
                .withVariable("PERENNIAL_CASSANDRA", ClusterServers.cassandra())
                .withVariable("PERENNIAL_KEYSPACE", name)
                .withVariable("PERENNIAL_TOPIC_PREFIX", name + ".")
                .withVariable("PERENNIAL_PARTITIONS", 3)
                .withVariable("PERENNIAL_DATA", data);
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
