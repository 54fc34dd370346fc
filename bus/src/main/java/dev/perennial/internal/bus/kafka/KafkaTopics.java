package dev.perennial.internal.bus.kafka;

import static java.util.Objects.requireNonNull;

import dev.perennial.internal.bus.Topic;
import dev.perennial.internal.core.UnavailableException;
import java.time.Duration;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ExecutionException;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.AdminClientConfig;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.admin.RecordsToDelete;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.KafkaFuture;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.GroupIdNotFoundException;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;

/** Measures and trims the topics. */
final class KafkaTopics implements AutoCloseable {
    static final int TIMEOUT_MILLIS = 8000;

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

    /** Asked anew each time, since the topic may have been deleted and created again. */
    String idOf(Topic<?> topic) {
        return await(requireNonNull(admin.describeTopics(List.of(address.nameOf(topic)))
                        .topicNameValues()
                        .get(address.nameOf(topic))))
                .topicId()
                .toString();
    }

    Optional<Map<String, TopicDescription>> describeAll() {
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

    KafkaTopicSetup setup() {
        return new KafkaTopicSetup(address, admin, this);
    }

    <T> T await(KafkaFuture<T> result) {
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
