package dev.perennial.internal.cli;

import dev.perennial.internal.core.settings.Settings;
import dev.perennial.internal.testkit.ClusterServers;
import java.nio.file.Path;
import java.util.List;

/** A keyspace and topics of a test's own, on the servers that all tests share. */
public record ClusterPlace(String keyspace, Path data) {
    /** Starts the servers unless they run. */
    public static ClusterPlace create(Path data) {
        ClusterServers.startBoth();
        return new ClusterPlace(ClusterServers.uniqueName(), data);
    }

    public String topicPrefix() {
        return keyspace + ".";
    }

    /** Those that every command takes. */
    public List<Object> flags() {
        return List.of(
                "--kafka=" + ClusterServers.kafka(),
                "--cassandra=" + ClusterServers.cassandra(),
                "--keyspace=" + keyspace,
                "--topic-prefix=" + topicPrefix(),
                "--data=" + data);
    }

    /** Points every command that it runs at this place. */
    public Perennial configure(Perennial perennial, int partitions) {
        return perennial
                .withVariable("PERENNIAL_KAFKA", ClusterServers.kafka())
                .withVariable("PERENNIAL_CASSANDRA", ClusterServers.cassandra())
                .withVariable("PERENNIAL_KEYSPACE", keyspace)
                .withVariable("PERENNIAL_TOPIC_PREFIX", topicPrefix())
                .withVariable("PERENNIAL_PARTITIONS", partitions)
                .withVariable("PERENNIAL_DATA", data);
    }

    public Settings settings() {
        return CommandLines.storageOf(flags());
    }
}
