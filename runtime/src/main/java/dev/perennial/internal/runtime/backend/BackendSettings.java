package dev.perennial.internal.runtime.backend;

import com.google.common.base.Preconditions;
import com.google.common.collect.ImmutableList;
import com.google.common.net.HostAndPort;
import dev.perennial.internal.bus.kafka.KafkaSecurity;
import dev.perennial.internal.core.InputException;
import dev.perennial.internal.core.settings.Setting;
import dev.perennial.internal.core.settings.SettingLevel;
import dev.perennial.internal.core.settings.ValueParsers;
import dev.perennial.internal.store.cassandra.CassandraConsistency;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;

/** Where a crawl keeps its state: in a directory, or on Kafka and Cassandra. */
public final class BackendSettings {
    public static final Setting<Path> DATA = Setting.of(
            SettingLevel.PROCESS,
            "data",
            "DIR",
            "perennial-data",
            ValueParsers::directory,
            "Directory of the crawl's state and WARC files. On a cluster, of the WARC files only.");
    public static final Setting<Optional<List<HostAndPort>>> KAFKA = Setting.optional(
            SettingLevel.PROCESS,
            "kafka",
            "HOST:PORT",
            text -> servers(text, 9092),
            "Kafka brokers, separated by commas. With --cassandra, replaces the embedded bus and store.");
    public static final Setting<Optional<List<HostAndPort>>> CASSANDRA = Setting.optional(
            SettingLevel.PROCESS,
            "cassandra",
            "HOST:PORT",
            text -> servers(text, 9042),
            "Cassandra nodes of one data center, separated by commas.");
    public static final Setting<Optional<Integer>> PARTITIONS = Setting.optional(
            SettingLevel.PROCESS,
            "partitions",
            "N",
            ValueParsers.integer(1, 1024),
            "Scheduler partitions on a cluster, fixed when the crawl is created (then 12 if not given).");
    public static final Setting<String> KEYSPACE = Setting.of(
            SettingLevel.PROCESS,
            "keyspace",
            "NAME",
            "perennial",
            matching("[a-z][a-z0-9_]{0,47}", "up to 48 lower-case letters, digits and _, starting with a letter"),
            "Cassandra keyspace.");
    public static final Setting<String> TOPIC_PREFIX = Setting.of(
            SettingLevel.PROCESS,
            "topic-prefix",
            "TEXT",
            "perennial.",
            matching("[a-zA-Z0-9._-]{1,200}", "up to 200 letters, digits, dots, _ and -"),
            "Start of the names of Kafka topics and consumer groups.");
    public static final Setting<Optional<Integer>> REPLICATION = Setting.optional(
            SettingLevel.PROCESS,
            "replication",
            "N",
            ValueParsers.integer(1, 9),
            "Copies kept by a new keyspace and new topics (3 if not given, or fewer if all servers are on loopback).");

    static final Setting<CassandraConsistency> CONSISTENCY = Setting.of(
            SettingLevel.PROCESS,
            "consistency",
            "LEVEL",
            "local-quorum",
            ValueParsers.oneOf(CassandraConsistency.class),
            "Cassandra's consistency level: local-quorum or quorum. A weaker one could lose a checkpoint.");

    static final Setting<KafkaSecurity.Mechanism> KAFKA_SASL = Setting.of(
            SettingLevel.PROCESS,
            "kafka-sasl",
            "MECHANISM",
            "scram-sha-512",
            ValueParsers.oneOf(KafkaSecurity.Mechanism.class),
            "How --kafka-user logs in: scram-sha-512, scram-sha-256 or plain.");

    public static final List<Setting<?>> ALL = ImmutableList.<Setting<?>>builder()
            .add(DATA, KAFKA, CASSANDRA, PARTITIONS, KEYSPACE, TOPIC_PREFIX, REPLICATION, CONSISTENCY)
            .addAll(SecuritySettings.KAFKA.all())
            .add(KAFKA_SASL)
            .addAll(SecuritySettings.CASSANDRA.all())
            .build();

    private BackendSettings() {}

    private static List<HostAndPort> servers(String text, int defaultPort) {
        if (text.contains("@")) {
            throw new InputException("a user and a password have flags of their own, and no place in an address");
        }
        List<HostAndPort> servers = new ArrayList<>();
        try {
            for (String part : text.split(",", -1)) {
                HostAndPort server = HostAndPort.fromString(part.strip()).withDefaultPort(defaultPort);
                Preconditions.checkArgument(
                        server.getPort() > 0 && server.getHost().matches("[\\w.:%-]+"));
                servers.add(server);
            }
        } catch (IllegalArgumentException e) {
            throw new InputException(
                    "'" + text + "' is not a list such as host1:" + defaultPort + ",host2:" + defaultPort, e);
        }
        return List.copyOf(servers);
    }

    private static Function<String, String> matching(String pattern, String form) {
        return text -> {
            if (!text.matches(pattern)) {
                throw new InputException("'" + text + "' is not " + form);
            }
            return text;
        };
    }
}
