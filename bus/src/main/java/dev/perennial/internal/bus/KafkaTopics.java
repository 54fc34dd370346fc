package dev.perennial.internal.bus;

import static java.util.Objects.requireNonNull;

import dev.perennial.internal.core.InputException;
import dev.perennial.internal.core.UnavailableException;
import dev.perennial.internal.store.Replication;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.AdminClientConfig;
import org.apache.kafka.clients.admin.AlterConfigOp;
import org.apache.kafka.clients.admin.Config;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.admin.RecordsToDelete;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.KafkaFuture;
import org.apache.kafka.common.Node;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.config.ConfigResource;
import org.apache.kafka.common.config.TopicConfig;
import org.apache.kafka.common.errors.ClusterAuthorizationException;
import org.apache.kafka.common.errors.GroupIdNotFoundException;
import org.apache.kafka.common.errors.TopicExistsException;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;

/** Creates, measures and trims the topics. */
final class KafkaTopics implements AutoCloseable {
    private static final int TIMEOUT_MILLIS = 8000;
    private static final Duration WORK_RETENTION = Duration.ofHours(1);

    private final KafkaAddress address;
    private final Admin admin;

    KafkaTopics(KafkaAddress address) {
        this.address = address;
        Map<String, Object> config = address.clientConfig();
        config.put(AdminClientConfig.REQUEST_TIMEOUT_MS_CONFIG, TIMEOUT_MILLIS);
        config.put(AdminClientConfig.DEFAULT_API_TIMEOUT_MS_CONFIG, TIMEOUT_MILLIS);
        try {
            this.admin = Admin.create(config);
        } catch (KafkaException e) {
            throw address.unavailable(e);
        }
    }

    void createMissing(int partitions, Optional<Integer> replication, int messageBytes) {
        Collection<Node> brokers = await(admin.describeCluster().nodes());
        Set<String> present = await(admin.listTopics().names());
        List<Topic<?>> missing = Topic.ALL.stream()
                .filter(topic -> !present.contains(address.nameOf(topic)))
                .toList();
        if (brokers.isEmpty()) {
            throw new UnavailableException(address.describe() + " has no broker yet");
        }
        int copies = missing.isEmpty()
                ? 0
                : new Replication(replication, address.brokers()).copies(address.describe(), brokers.size());
        requireRoom(brokers.iterator().next(), messageBytes);
        List<NewTopic> topics = missing.stream()
                .map(topic -> new NewTopic(address.nameOf(topic), isShared(topic) ? partitions : 1, (short) copies)
                        .configs(config(topic, copies, messageBytes)))
                .toList();
        for (KafkaFuture<Void> creation : admin.createTopics(topics).values().values()) {
            try {
                await(creation);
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
    private static int leastInSync(int copies) {
        return copies < 3 ? 1 : copies / 2 + 1;
    }

    private static Map<String, String> config(Topic<?> topic, int copies, int messageBytes) {
        Map<String, String> config = new HashMap<>();
        config.put(TopicConfig.MAX_MESSAGE_BYTES_CONFIG, String.valueOf(messageBytes));
        config.put(TopicConfig.MIN_IN_SYNC_REPLICAS_CONFIG, String.valueOf(leastInSync(copies)));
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

    private void requireRoom(Node broker, int messageBytes) {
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
            await(admin.incrementalAlterConfigs(Map.of(resource, changes)).all());
        }
    }

    private static AlterConfigOp set(String name, int value) {
        return new AlterConfigOp(new ConfigEntry(name, String.valueOf(value)), AlterConfigOp.OpType.SET);
    }

    private Config describe(ConfigResource resource) {
        return requireNonNull(
                await(admin.describeConfigs(List.of(resource)).all()).get(resource));
    }

    /** Returns each topic's number of partitions, or nothing if a topic is missing. */
    Optional<Map<Topic<?>, Integer>> partitionCounts() {
        return describeAll().map(descriptions -> {
            Map<Topic<?>, Integer> counts = new HashMap<>();
            for (Topic<?> topic : Topic.ALL) {
                counts.put(
                        topic,
                        requireNonNull(descriptions.get(address.nameOf(topic)))
                                .partitions()
                                .size());
            }
            return counts;
        });
    }

    /** A broker learns of a new topic a moment after the controller has created it. */
    Map<Topic<?>, Integer> awaitPartitionCounts() {
        long deadline = System.nanoTime() + TimeUnit.MILLISECONDS.toNanos(TIMEOUT_MILLIS);
        Optional<Map<Topic<?>, Integer>> counts = partitionCounts();
        while (counts.isEmpty() && System.nanoTime() - deadline < 0) {
            LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(50));
            counts = partitionCounts();
        }
        return counts.orElseThrow(() -> new UnavailableException(address.describe() + " is still creating the topics"));
    }

    /** Such as a topic of seeds that a producer's first message created. */
    void warnOfFewCopies(Optional<Integer> given) {
        int brokers = await(admin.describeCluster().nodes()).size();
        Replication replication = new Replication(given, address.brokers());
        describeAll()
                .orElse(Map.of())
                .forEach((name, topic) -> replication.warnIfFewer(
                        "The topic " + name,
                        topic.partitions().get(0).replicas().size(),
                        brokers));
    }

    /** Asked anew each time, since the topic may have been deleted and created again. */
    String idOf(Topic<?> topic) {
        return await(requireNonNull(admin.describeTopics(List.of(address.nameOf(topic)))
                        .topicNameValues()
                        .get(address.nameOf(topic))))
                .topicId()
                .toString();
    }

    void requireWritable() {
        Map<String, TopicDescription> topics = describeAll()
                .orElseThrow(() -> new UnavailableException(
                        address.describe() + " has lost topics of this crawl; restart the roles to create them"));
        topics.forEach((name, topic) -> topic.partitions().forEach(partition -> {
            Node leader = partition.leader();
            if (leader == null
                    || leader.isEmpty()
                    || partition.isr().size() < leastInSync(partition.replicas().size())) {
                throw new UnavailableException(address.describe() + " has too few replicas in sync for partition "
                        + partition.partition() + " of " + name);
            }
        }));
    }

    private Optional<Map<String, TopicDescription>> describeAll() {
        try {
            return Optional.of(await(
                    admin.describeTopics(Topic.ALL.stream().map(address::nameOf).toList())
                            .allTopicNames()));
        } catch (UnavailableException e) {
            if (e.getCause() instanceof UnknownTopicOrPartitionException) {
                return Optional.empty();
            }
            throw e;
        }
    }

    Map<TopicPartition, Long> offsets(Collection<TopicPartition> partitions, OffsetSpec which) {
        Map<TopicPartition, OffsetSpec> request = new HashMap<>();
        partitions.forEach(partition -> request.put(partition, which));
        Map<TopicPartition, Long> offsets = new HashMap<>();
        await(admin.listOffsets(request).all()).forEach((partition, found) -> offsets.put(partition, found.offset()));
        return offsets;
    }

    /** A topic's group has the topic's name. */
    long lag(Topic<?> topic, Collection<TopicPartition> partitions) {
        Map<TopicPartition, Long> starts = offsets(partitions, OffsetSpec.earliest());
        Map<TopicPartition, OffsetAndMetadata> committed =
                await(admin.listConsumerGroupOffsets(address.nameOf(topic)).partitionsToOffsetAndMetadata());
        long lag = 0;
        for (Map.Entry<TopicPartition, Long> end :
                offsets(partitions, OffsetSpec.latest()).entrySet()) {
            OffsetAndMetadata done = committed.get(end.getKey());
            lag += end.getValue()
                    - Math.max(requireNonNull(starts.get(end.getKey())), done == null ? 0 : done.offset());
        }
        return lag;
    }

    int members(Topic<?> topic) {
        String group = address.nameOf(topic);
        try {
            return requireNonNull(
                            await(admin.describeConsumerGroups(List.of(group)).all())
                                    .get(group))
                    .members()
                    .size();
        } catch (UnavailableException e) {
            if (e.getCause() instanceof GroupIdNotFoundException) {
                return 0;
            }
            throw e;
        }
    }

    /** Does not wait for the result: the next trim makes up for one that failed. */
    void trim(Map<TopicPartition, OffsetAndMetadata> committed) {
        Map<TopicPartition, RecordsToDelete> request = new HashMap<>();
        committed.forEach((partition, next) -> request.put(partition, RecordsToDelete.beforeOffset(next.offset())));
        admin.deleteRecords(request);
    }

    private <T> T await(KafkaFuture<T> result) {
        try {
            return result.get();
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new UnavailableException("interrupted while waiting for " + address.describe(), e);
        } catch (ExecutionException e) {
            throw address.unavailable(requireNonNull(e.getCause()));
        }
    }

    @Override
    public void close() {
        admin.close(Duration.ofSeconds(1));
    }
}
