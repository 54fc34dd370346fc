package dev.perennial.internal.bus.kafka;

import static java.util.Objects.requireNonNull;

import dev.perennial.internal.bus.BusAcks;
import dev.perennial.internal.bus.DecodingSubscription;
import dev.perennial.internal.bus.MessageBus;
import dev.perennial.internal.bus.MessageDelivery;
import dev.perennial.internal.bus.MessageEnvelope;
import dev.perennial.internal.bus.Subscription;
import dev.perennial.internal.bus.Topic;
import dev.perennial.internal.core.InputException;
import dev.perennial.internal.core.UnavailableException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.common.TopicPartition;

/** The bus of a cluster. */
public final class KafkaBus implements MessageBus {
    /** Room beside the largest body for headers, the redirects that led to it and the page's state. */
    private static final int MESSAGE_OVERHEAD = 8 << 20;

    private final KafkaAddress address;
    private final KafkaTopics topics;
    private final Map<Topic<?>, Integer> partitions;
    private final KafkaReader reader;

    // Bodies are compressed already, and must not keep the small messages waiting. They come one by one from many
    // leases, so they linger longer to share a request.
    private final KafkaSender bodies;
    private final KafkaSender others;

    private KafkaBus(KafkaAddress address, KafkaTopics topics, Map<Topic<?>, Integer> partitions, int messageBytes) {
        this.address = address;
        this.topics = topics;
        this.partitions = partitions;
        this.reader = new KafkaReader(address);
        this.bodies = new KafkaSender(address, "none", Duration.ofMillis(50), messageBytes);
        this.others = new KafkaSender(address, "lz4", Duration.ofMillis(10), messageBytes);
    }

    /** Makes one attempt to connect, and creates the topics that are missing. */
    public static KafkaBus open(KafkaAddress address, int partitions, Optional<Integer> replication, int maxBody) {
        int messageBytes = maxBody + maxBody / 100 + MESSAGE_OVERHEAD;
        return connect(address, partitions, messageBytes, topics -> {
            KafkaTopicSetup setup = topics.setup();
            setup.createMissing(partitions, replication, messageBytes);
            Map<Topic<?>, Integer> counts = setup.awaitPartitionCounts();
            setup.warnOfFewCopies(replication);
            // A batch sent before its partition has a leader can be refused for good, as out of sequence.
            topics.offsets(
                    Topic.ALL.stream()
                            .flatMap(topic -> partitionsOf(address, topic, counts).stream())
                            .toList(),
                    OffsetSpec.latest());
            return counts;
        });
    }

    /** Makes one attempt to connect to topics that exist. */
    public static KafkaBus openExisting(KafkaAddress address, int partitions) {
        return connect(
                address,
                partitions,
                MESSAGE_OVERHEAD,
                topics -> topics.partitionCounts()
                        .orElseThrow(() -> new InputException("there is no crawl with the topic prefix "
                                + address.prefix() + " in " + address.describe())));
    }

    private static KafkaBus connect(
            KafkaAddress address,
            int partitions,
            int messageBytes,
            Function<KafkaTopics, Map<Topic<?>, Integer>> finder) {
        address.security().requireTlsIfSpoken(address);
        KafkaTopics topics = new KafkaTopics(address);
        try {
            Map<Topic<?>, Integer> counts = finder.apply(topics);
            Map.of(Topic.INBOX, partitions, Topic.CHANGES, 1, Topic.DEAD_LETTERS, 1)
                    .forEach((topic, needed) -> {
                        if (!needed.equals(counts.get(topic))) {
                            throw new InputException("the topic " + address.nameOf(topic) + " has " + counts.get(topic)
                                    + " partitions, but this crawl needs " + needed);
                        }
                    });
            return new KafkaBus(address, topics, counts, messageBytes);
        } catch (RuntimeException e) {
            topics.close();
            throw e instanceof UnavailableException failure ? address.security().explain(address, failure) : e;
        }
    }

    private static List<TopicPartition> partitionsOf(
            KafkaAddress address, Topic<?> topic, Map<Topic<?>, Integer> counts) {
        return IntStream.range(0, requireNonNull(counts.get(topic)))
                .mapToObj(partition -> new TopicPartition(address.nameOf(topic), partition))
                .toList();
    }

    public void check() {
        topics.setup().requireWritable();
    }

    @Override
    public int partitions(Topic<?> topic) {
        return requireNonNull(partitions.get(topic));
    }

    @Override
    public Optional<String> identity(Topic<?> topic) {
        return Optional.of(topics.idOf(topic));
    }

    @Override
    public CompletableFuture<Void> send(MessageEnvelope<?> envelope) {
        KafkaSender sender = envelope.topic().equals(Topic.FETCH_RESULTS) ? bodies : others;
        return sender.send(envelope, envelope.partition(partitions(envelope.topic())));
    }

    @Override
    public void sendAll(List<? extends MessageEnvelope<?>> envelopes) {
        BusAcks.await(envelopes.stream().map(this::send).toList());
    }

    @Override
    public <T> Subscription<T> subscribe(Topic<T> topic) {
        return new DecodingSubscription<>(topic, new KafkaSubscription(address, topics, topic), this);
    }

    @Override
    public <T> List<MessageDelivery<T>> read(Topic<T> topic, int partition, long offset, int limit) {
        long end = endOffset(topic, partition);
        return DecodingSubscription.read(
                topic, offset, from -> from < end ? reader.read(topic, partition, from, end, limit) : List.of());
    }

    @Override
    public <T> boolean readSince(Topic<T> topic, long timeMs, Consumer<T> reader) {
        return KafkaRecentReader.read(address, topic, timeMs, reader);
    }

    @Override
    public int consumers(Topic<?> topic) {
        return topics.members(topic);
    }

    @Override
    public long endOffset(Topic<?> topic, int partition) {
        TopicPartition topicPartition = new TopicPartition(address.nameOf(topic), partition);
        return requireNonNull(
                topics.offsets(List.of(topicPartition), OffsetSpec.latest()).get(topicPartition));
    }

    @Override
    public long lag(Topic<?> topic) {
        return topics.lag(topic, partitionsOf(address, topic, partitions));
    }

    @Override
    public void close() {
        bodies.close();
        others.close();
        reader.close();
        topics.close();
    }
}
