package dev.perennial.internal.runtime.backend;

import com.google.common.net.HostAndPort;
import dev.perennial.internal.bus.kafka.KafkaSecurity;
import dev.perennial.internal.core.InputException;
import dev.perennial.internal.core.settings.ConfigLevel;
import dev.perennial.internal.core.settings.CrawlSettings;
import dev.perennial.internal.core.settings.SettingLevel;
import dev.perennial.internal.core.settings.Settings;
import dev.perennial.internal.store.cassandra.CassandraConsistency;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;

/** Where a crawl keeps its state, and how the servers are reached.
 *
 * @param maxBody the largest body, for which new topics are sized
 */
@ConfigLevel(SettingLevel.PROCESS)
public record BackendConfig(
        Path data,
        Optional<List<HostAndPort>> kafka,
        Optional<List<HostAndPort>> cassandra,
        Optional<Integer> partitions,
        String keyspace,
        String topicPrefix,
        Optional<Integer> replication,
        CassandraConsistency consistency,
        KafkaSecurity.Mechanism kafkaSasl,
        SecurityOptions kafkaSecurity,
        SecurityOptions cassandraSecurity,
        int maxBody) {

    public static BackendConfig from(Settings settings) {
        Function<SecuritySettings, SecurityOptions> security = flags -> new SecurityOptions(
                settings.get(flags.tls),
                settings.get(flags.authorities),
                settings.get(flags.user),
                settings.get(flags.password),
                settings.get(flags.passwordFile));
        return new BackendConfig(
                settings.get(BackendSettings.DATA),
                settings.get(BackendSettings.KAFKA),
                settings.get(BackendSettings.CASSANDRA),
                settings.get(BackendSettings.PARTITIONS),
                settings.get(BackendSettings.KEYSPACE),
                settings.get(BackendSettings.TOPIC_PREFIX),
                settings.get(BackendSettings.REPLICATION),
                settings.get(BackendSettings.CONSISTENCY),
                settings.get(BackendSettings.KAFKA_SASL),
                security.apply(SecuritySettings.KAFKA),
                security.apply(SecuritySettings.CASSANDRA),
                settings.get(CrawlSettings.MAX_BODY));
    }

    /** Whether the settings name a cluster. Half of one is refused. */
    public boolean isCluster() {
        if (kafka.isPresent() != cassandra.isPresent()) {
            throw new InputException(
                    kafka.isPresent() ? "--kafka needs --cassandra as well" : "--cassandra needs --kafka as well");
        }
        return kafka.isPresent();
    }
}
