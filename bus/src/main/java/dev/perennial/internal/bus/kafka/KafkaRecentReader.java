package dev.perennial.internal.bus.kafka;

import com.google.protobuf.InvalidProtocolBufferException;
import dev.perennial.internal.bus.MessageBus;
import dev.perennial.internal.bus.Topic;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.OffsetAndTimestamp;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.TimeoutException;

/** Reads the latest messages of all partitions of a topic, outside every group. */
final class KafkaRecentReader {
    private static final Duration TIMEOUT = Duration.ofSeconds(15);

    private KafkaRecentReader() {}

    /** See {@link MessageBus#readSince}. */
    static <T> boolean read(KafkaAddress address, Topic<T> topic, long timeMs, java.util.function.Consumer<T> reader) {
        Consumer<byte[], byte[]> consumer = KafkaReader.newConsumer(address, Map.of());
        try {
            // Asked anew, since partitions may have been added that only the sender knew of.
            Map<TopicPartition, Long> times = new HashMap<>();
            consumer.partitionsFor(address.nameOf(topic), TIMEOUT)
                    .forEach(info -> times.put(new TopicPartition(info.topic(), info.partition()), timeMs));
            // The ends come first, since a new leader names none until it has caught up with the old one.
            Map<TopicPartition, Long> ends = consumer.endOffsets(times.keySet(), TIMEOUT);
            Map<TopicPartition, OffsetAndTimestamp> firsts = consumer.offsetsForTimes(times, TIMEOUT);
            Map<TopicPartition, Long> starts = new HashMap<>();
            ends.forEach((partition, end) -> {
                OffsetAndTimestamp first = firsts.get(partition);
                starts.put(partition, first == null ? end : first.offset());
            });
            consumer.assign(starts.keySet());
            starts.forEach(consumer::seek);
            readTo(ends, consumer, topic, reader);
            // Only an older message shows that the topic has not been created anew since that moment.
            return starts.values().stream().anyMatch(start -> start > 0);
        } catch (KafkaException e) {
            throw address.unavailable(e);
        } finally {
            consumer.close(CloseOptions.timeout(Duration.ZERO));
        }
    }

    private static <T> void readTo(
            Map<TopicPartition, Long> ends,
            Consumer<byte[], byte[]> consumer,
            Topic<T> topic,
            java.util.function.Consumer<T> reader) {
        long deadline = System.nanoTime() + TIMEOUT.toNanos();
        while (ends.entrySet().stream().anyMatch(end -> consumer.position(end.getKey(), TIMEOUT) < end.getValue())) {
            if (System.nanoTime() - deadline > 0) {
                throw new TimeoutException();
            }
            for (ConsumerRecord<byte[], byte[]> record : consumer.poll(Duration.ofMillis(100))) {
                try {
                    reader.accept(
                            topic.decode(KafkaFormat.fromRecord(topic, record).message()));
                } catch (InvalidProtocolBufferException expected) {
                    // The topic's group makes it a dead letter.
                }
            }
        }
    }
}
