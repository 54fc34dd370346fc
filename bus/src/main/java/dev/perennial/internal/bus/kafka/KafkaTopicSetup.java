package dev.perennial.internal.bus.kafka;

import static java.util.Objects.requireNonNull;

import dev.perennial.internal.bus.Topic;
import dev.perennial.internal.core.InputException;
import dev.perennial.internal.core.UnavailableException;
import dev.perennial.internal.store.ReplicationFactor;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.AlterConfigOp;
import org.apache.kafka.clients.admin.Config;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.common.KafkaFuture;
import org.apache.kafka.common.Node;
import org.apache.kafka.common.config.ConfigResource;
import org.apache.kafka.common.config.TopicConfig;
import org.apache.kafka.common.errors.ClusterAuthorizationException;
import org.apache.kafka.common.errors.TopicExistsException;

/** Creates the topics with the settings that the guarantees need, and checks that they still have enough copies. */
final class KafkaTopicSetup {
    private static final Duration WORK_RETENTION = Duration.ofHours(1);

    private final KafkaAddress address;
    private final Admin admin;
    private final KafkaTopics existing;

    KafkaTopicSetup(KafkaAddress address, Admin admin, KafkaTopics existing) {
        this.address = address;
        this.admin = admin;
        this.existing = existing;
    }

    void createMissing(int partitions, Optional<Integer> replication, int messageBytes) {
        Collection<Node> brokers = existing.await(admin.describeCluster().nodes());
        Set<String> present = existing.await(admin.listTopics().names());
        List<Topic<?>> missing = Topic.ALL.stream()
                .filter(topic -> !present.contains(address.nameOf(topic)))
                .toList();
        if (brokers.isEmpty()) {
            throw new UnavailableException(address.describe() + " has no broker yet");
        }
        int copies = missing.isEmpty()
                ? 0
                : new ReplicationFactor(replication, address.brokers()).copies(address.describe(), brokers.size());
        requireRequestLimit(brokers.iterator().next(), messageBytes);
        List<NewTopic> topics = missing.stream()
                .map(topic -> new NewTopic(address.nameOf(topic), isShared(topic) ? partitions : 1, (short) copies)
                        .configs(config(topic, copies, messageBytes)))
                .toList();
        for (KafkaFuture<Void> creation : admin.createTopics(topics).values().values()) {
            try {
                existing.await(creation);
            } catch (UnavailableException e) {
                if (!(e.getCause() instanceof TopicExistsException)) {
                    throw e;
                }
            }
        }
        Topic.ALL.stream().filter(topic -> !missing.contains(topic)).forEach(topic -> adjust(topic, messageBytes));
    }

    private static boolean isShared(Topic<?> topic) {
        return topic.equals(Topic.INBOX) || !topic.isDurable();
    }

    /** A majority, except that two copies would then stop for either broker. */
    private static int minInSync(int copies) {
        return copies < 3 ? 1 : copies / 2 + 1;
    }

    private static Map<String, String> config(Topic<?> topic, int copies, int messageBytes) {
        Map<String, String> config = new HashMap<>();
        config.put(TopicConfig.MAX_MESSAGE_BYTES_CONFIG, String.valueOf(messageBytes));
        config.put(TopicConfig.MIN_IN_SYNC_REPLICAS_CONFIG, String.valueOf(minInSync(copies)));
        // A replica that lags must never lead: it would hand out a fetch task a second time, or forget a link.
        config.put(TopicConfig.UNCLEAN_LEADER_ELECTION_ENABLE_CONFIG, "false");
        // A durable topic never expires by age: an inbox has to survive a scheduler that is down for weeks.
        config.put(TopicConfig.RETENTION_MS_CONFIG, String.valueOf(topic.isDurable() ? -1 : WORK_RETENTION.toMillis()));
        if (topic.isTrimmed() || !topic.isDurable()) {
            // Only a closed segment is deleted.
            config.put(
                    TopicConfig.SEGMENT_MS_CONFIG,
                    String.valueOf(WORK_RETENTION.dividedBy(4).toMillis()));
        }
        return config;
    }

    private void requireRequestLimit(Node broker, int messageBytes) {
        String setting = "socket.request.max.bytes";
        ConfigEntry limit;
        try {
            limit = describe(new ConfigResource(ConfigResource.Type.BROKER, broker.idString()))
                    .get(setting);
        } catch (UnavailableException e) {
            // Rights to its own topics and groups are all that a crawl should need.
            if (e.getCause() instanceof ClusterAuthorizationException) {
                return;
            }
            throw e;
        }
        if (limit != null && limit.value() != null && Long.parseLong(limit.value()) < messageBytes) {
            throw new InputException("--max-body needs messages of " + messageBytes + " bytes, but "
                    + address.describe() + " has " + setting + "=" + limit.value());
        }
    }

    /** Follows a raised --max-body, and keeps seeds from expiring in a topic that a producer's first message created. */
    private void adjust(Topic<?> topic, int messageBytes) {
        ConfigResource resource = new ConfigResource(ConfigResource.Type.TOPIC, address.nameOf(topic));
        Config config = describe(resource);
        List<AlterConfigOp> changes = new ArrayList<>();
        if (Long.parseLong(config.get(TopicConfig.MAX_MESSAGE_BYTES_CONFIG).value()) < messageBytes) {
            changes.add(set(TopicConfig.MAX_MESSAGE_BYTES_CONFIG, messageBytes));
        }
        if (topic.isDurable()
                && config.get(TopicConfig.RETENTION_MS_CONFIG).source()
                        != ConfigEntry.ConfigSource.DYNAMIC_TOPIC_CONFIG) {
            changes.add(set(TopicConfig.RETENTION_MS_CONFIG, -1));
        }
        if (!changes.isEmpty()) {
            existing.await(
                    admin.incrementalAlterConfigs(Map.of(resource, changes)).all());
        }
    }

    private static AlterConfigOp set(String name, int value) {
        return new AlterConfigOp(new ConfigEntry(name, String.valueOf(value)), AlterConfigOp.OpType.SET);
    }

    private Config describe(ConfigResource resource) {
        return requireNonNull(
                existing.await(admin.describeConfigs(List.of(resource)).all()).get(resource));
    }

    /** A broker learns of a new topic a moment after the controller has created it. */
    Map<Topic<?>, Integer> awaitPartitionCounts() {
        long deadline = System.nanoTime() + TimeUnit.MILLISECONDS.toNanos(KafkaTopics.TIMEOUT_MILLIS);
        Optional<Map<Topic<?>, Integer>> counts = existing.partitionCounts();
        while (counts.isEmpty() && System.nanoTime() - deadline < 0) {
            LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(50));
            counts = existing.partitionCounts();
        }
        return counts.orElseThrow(() -> new UnavailableException(address.describe() + " is still creating the topics"));
    }

    /** Such as a topic of seeds that a producer's first message created. */
    void warnOfFewCopies(Optional<Integer> given) {
        int brokers = existing.await(admin.describeCluster().nodes()).size();
        ReplicationFactor replication = new ReplicationFactor(given, address.brokers());
        existing.describeAll()
                .orElse(Map.of())
                .forEach((name, topic) -> replication.warnIfFewer(
                        "The topic " + name,
                        topic.partitions().get(0).replicas().size(),
                        brokers));
    }

    void requireWritable() {
        Map<String, TopicDescription> topics = existing.describeAll()
                .orElseThrow(() -> new UnavailableException(
                        address.describe() + " has lost topics of this crawl; restart the roles to create them"));
        topics.forEach((name, topic) -> topic.partitions().forEach(partition -> {
            Node leader = partition.leader();
            if (leader == null
                    || leader.isEmpty()
                    || partition.isr().size() < minInSync(partition.replicas().size())) {
                throw new UnavailableException(address.describe() + " has too few replicas in sync for partition "
                        + partition.partition() + " of " + name);
            }
        }));
    }
}
