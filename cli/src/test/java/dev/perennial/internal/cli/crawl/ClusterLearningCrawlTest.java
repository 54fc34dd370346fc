package dev.perennial.internal.cli.crawl;

import dev.perennial.internal.cli.ClusterPlace;
import java.nio.file.Path;
import java.util.List;

/** The same on real Kafka and Cassandra. */
class ClusterLearningCrawlTest extends LearningCrawlTest {
    @Override
    List<Object> storageFlags(Path data) {
        return ClusterPlace.create(data).flags();
    }

    @Override
    List<Object> crawlFlags() {
        return List.of("--partitions=1");
    }
}
