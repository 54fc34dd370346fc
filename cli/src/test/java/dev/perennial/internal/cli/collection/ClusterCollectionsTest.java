package dev.perennial.internal.cli.collection;

import dev.perennial.internal.cli.ClusterPlace;
import dev.perennial.internal.cli.Perennial;
import java.nio.file.Path;
import java.util.List;

/** The same on real Kafka and Cassandra. */
class ClusterCollectionsTest extends CollectionsTest {
    @Override
    List<Object> storageFlags(Path data) {
        ClusterPlace cluster = ClusterPlace.create(data);
        // The command that creates the crawl decides its partitions.
        cluster.configure(new Perennial(), 2).execute("collection", "add", "first");
        return cluster.flags();
    }
}
