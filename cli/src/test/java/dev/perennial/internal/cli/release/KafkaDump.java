package dev.perennial.internal.cli.release;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.perennial.internal.testkit.ClusterServers;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.ExecutionException;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.admin.RecordsToDelete;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.config.ConfigResource;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;

/** A crawl's topics with their settings, messages and committed offsets. Each consumer group has its topic's name. */
record KafkaDump(String inboxId, List<Topic> topics) {
    record Topic(String name, Map<String, String> settings, List<Partition> partitions) {}

    /** {@code committed} is -1 if the group has no offset here. */
    record Partition(long firstOffset, long committed, List<Message> messages) {}

    record Message(ByteBuffer key, ByteBuffer value, Map<String, String> headers) {}

    static KafkaDump of(String prefix) throws ExecutionException, InterruptedException {
        List<Topic> topics = new ArrayList<>();
        try (Admin admin = Admin.create(config());
                var consumer =
                        new KafkaConsumer<>(config(), new ByteArrayDeserializer(), new ByteArrayDeserializer())) {
            for (String name : topicNames(prefix)) {
                var committed = admin.listConsumerGroupOffsets(prefix + name)
                        .partitionsToOffsetAndMetadata()
                        .get();
                List<Partition> partitions = new ArrayList<>();
                for (int i = 0; i < consumer.partitionsFor(prefix + name).size(); i++) {
                    TopicPartition partition = new TopicPartition(prefix + name, i);
                    OffsetAndMetadata offset = committed.get(partition);
                    partitions.add(readPartition(consumer, partition, offset == null ? -1 : offset.offset()));
                }
                topics.add(new Topic(name, settingsOf(admin, prefix + name), partitions));
            }
        }
        return new KafkaDump(inboxId(prefix), topics);
    }

    private static Partition readPartition(
            KafkaConsumer<byte[], byte[]> consumer, TopicPartition partition, long committed) {
        consumer.assign(List.of(partition));
        consumer.seekToBeginning(List.of(partition));
        long first = consumer.position(partition);
        long end = consumer.endOffsets(List.of(partition)).get(partition);
        List<Message> messages = new ArrayList<>();
        while (consumer.position(partition) < end) {
            for (ConsumerRecord<byte[], byte[]> record : consumer.poll(Duration.ofSeconds(1))) {
                Map<String, String> headers = new TreeMap<>();
                record.headers().forEach(header -> headers.put(header.key(), new String(header.value(), UTF_8)));
                messages.add(new Message(ByteBuffer.wrap(record.key()), ByteBuffer.wrap(record.value()), headers));
            }
        }
        return new Partition(first, committed, messages);
    }

    private static Map<String, String> settingsOf(Admin admin, String topic)
            throws ExecutionException, InterruptedException {
        ConfigResource resource = new ConfigResource(ConfigResource.Type.TOPIC, topic);
        Map<String, String> settings = new TreeMap<>();
        admin.describeConfigs(List.of(resource)).all().get().get(resource).entries().stream()
                .filter(setting -> setting.source() == ConfigEntry.ConfigSource.DYNAMIC_TOPIC_CONFIG)
                .forEach(setting -> settings.put(setting.name(), setting.value()));
        return settings;
    }

    /** Messages keep their offsets, and get the present time so that retention does not remove them. */
    void restore(String prefix) throws ExecutionException, InterruptedException {
        try (Admin admin = Admin.create(config());
                var producer =
                        new KafkaProducer<>(producerConfig(), new ByteArraySerializer(), new ByteArraySerializer())) {
            admin.createTopics(topics.stream()
                            .map(topic -> new NewTopic(
                                            prefix + topic.name(),
                                            topic.partitions().size(),
                                            (short) 1)
                                    .configs(topic.settings()))
                            .toList())
                    .all()
                    .get();
            for (Topic topic : topics) {
                for (int i = 0; i < topic.partitions().size(); i++) {
                    restorePartition(
                            admin,
                            producer,
                            new TopicPartition(prefix + topic.name(), i),
                            topic.partitions().get(i));
                }
            }
        }
    }

    private static void restorePartition(
            Admin admin, KafkaProducer<byte[], byte[]> producer, TopicPartition place, Partition partition)
            throws ExecutionException, InterruptedException {
        for (long trimmed = 0; trimmed < partition.firstOffset(); trimmed++) {
            producer.send(new ProducerRecord<>(place.topic(), place.partition(), null, new byte[0]))
                    .get();
        }
        for (Message message : partition.messages()) {
            var record = new ProducerRecord<>(
                    place.topic(), place.partition(), bytesOf(message.key()), bytesOf(message.value()));
            message.headers().forEach((name, value) -> record.headers().add(name, value.getBytes(UTF_8)));
            producer.send(record).get();
        }
        if (partition.firstOffset() > 0) {
            admin.deleteRecords(Map.of(place, RecordsToDelete.beforeOffset(partition.firstOffset())))
                    .all()
                    .get();
        }
        if (partition.committed() >= 0) {
            admin.alterConsumerGroupOffsets(place.topic(), Map.of(place, new OffsetAndMetadata(partition.committed())))
                    .all()
                    .get();
        }
    }

    /** The topics that hold a message which their group has not read. */
    List<String> topicsWithUnreadMessages() {
        return topics.stream()
                .filter(topic -> topic.partitions().stream()
                        .anyMatch(partition -> Math.max(partition.committed(), partition.firstOffset())
                                < partition.firstOffset() + partition.messages().size()))
                .map(Topic::name)
                .toList();
    }

    boolean holds(String topicName, String text) {
        return topics.stream()
                .filter(topic -> topic.name().equals(topicName))
                .flatMap(topic -> topic.partitions().stream())
                .flatMap(partition -> partition.messages().stream())
                .anyMatch(message -> new String(bytesOf(message.value()), UTF_8).contains(text));
    }

    static void produce(String topic, String text) throws ExecutionException, InterruptedException {
        try (var producer =
                new KafkaProducer<>(producerConfig(), new ByteArraySerializer(), new ByteArraySerializer())) {
            producer.send(new ProducerRecord<>(topic, new byte[0], text.getBytes(UTF_8)))
                    .get();
        }
    }

    private static List<String> topicNames(String prefix) throws ExecutionException, InterruptedException {
        try (Admin admin = Admin.create(config())) {
            return admin.listTopics().names().get().stream()
                    .filter(name -> name.startsWith(prefix))
                    .map(name -> name.substring(prefix.length()))
                    .sorted()
                    .toList();
        }
    }

    static String inboxId(String prefix) throws ExecutionException, InterruptedException {
        String inbox = prefix + "scheduler-inbox";
        try (Admin admin = Admin.create(config())) {
            return admin.describeTopics(List.of(inbox))
                    .allTopicNames()
                    .get()
                    .get(inbox)
                    .topicId()
                    .toString();
        }
    }

    private static byte[] bytesOf(ByteBuffer buffer) {
        byte[] bytes = new byte[buffer.remaining()];
        buffer.duplicate().get(bytes);
        return bytes;
    }

    private static Map<String, Object> config() {
        return Map.of("bootstrap.servers", ClusterServers.kafka());
    }

    private static Map<String, Object> producerConfig() {
        return Map.of("bootstrap.servers", ClusterServers.kafka(), "linger.ms", 0);
    }
}
