package dev.perennial.internal.cli.read;

import dev.perennial.internal.bus.BackendSettings;
import dev.perennial.internal.core.settings.Setting;
import dev.perennial.internal.testkit.ClusterServers;
import java.util.Map;

/** The same commands against real Kafka and Cassandra. */
class ClusterReadingCommandsTest extends ReadingCommandsTest {
    @Override
    Map<Setting<?>, String> cluster() {
        ClusterServers.startBoth();
        String name = ClusterServers.uniqueName();
        return Map.of(
                BackendSettings.KAFKA,
                ClusterServers.kafka(),
                BackendSettings.CASSANDRA,
                ClusterServers.cassandra(),
                BackendSettings.KEYSPACE,
                name,
                BackendSettings.TOPIC_PREFIX,
                name + ".",
                BackendSettings.PARTITIONS,
                "2");
    }
}
