package dev.perennial.internal.cli.read;

import dev.perennial.internal.cli.ClusterPlace;
import java.nio.file.Path;
import java.util.List;

/** The same commands against real Kafka and Cassandra. */
class ClusterReadingCommandsTest extends ReadingCommandsTest {
    @Override
    List<Object> storageFlags(Path data) {
        return ClusterPlace.create(data).flags();
    }
}
