package dev.perennial.internal.bus;

import com.google.protobuf.InvalidProtocolBufferException;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.TimeoutException;

/** Reads the latest messages of all partitions of a topic, outside every group. */
final class KafkaRecentReader {
    private static final Duration TIMEOUT = Duration.ofSeconds(15);

    private KafkaRecentReader() {}

    /** See {@link Bus#readSince}. */
    static <T> void read(KafkaAddress address, Topic<T> topic, long timeMs, java.util.function.Consumer<T> reader) {
        Consumer<byte[], byte[]> consumer = KafkaReader.newConsumer(address, Map.of());
        try {
            Map<TopicPartition, Long> ends = seek(consumer, address.nameOf(topic), timeMs);
            long deadline = System.nanoTime() + TIMEOUT.toNanos();
            while (ends.entrySet().stream().anyMatch(end -> consumer.position(end.getKey(), TIMEOUT) < end.getValue())) {
                if (System.nanoTime() - deadline > 0) {
                    throw new TimeoutException();
                }
                for (ConsumerRecord<byte[], byte[]> record : consumer.poll(Duration.ofMillis(100))) {
                    try {
                        reader.accept(topic.decode(KafkaFormat.fromRecord(topic, record).message()));
                    } catch (InvalidProtocolBufferException expected) {
                        // The topic's group makes it a dead letter.
                    }
                }
            }
        } catch (KafkaException e) {
            throw address.unavailable(e);
        } finally {
            consumer.close(CloseOptions.timeout(Duration.ZERO));
        }
    }

    /** Moves to the first message since a moment in each partition that has one, and returns where those end. */
    private static Map<TopicPartition, Long> seek(Consumer<byte[], byte[]> consumer, String topic, long timeMs) {
        // Asked anew, since partitions may have been added that only the sender knew of.
        Map<TopicPartition, Long> times = new HashMap<>();
        consumer.partitionsFor(topic, TIMEOUT).forEach(info -> times.put(new TopicPartition(topic, info.partition()), timeMs));
        if (times.isEmpty()) {
            throw new KafkaException("the topic " + topic + " is not known");
        }
        // The ends come first: a leader that has just taken over refuses to name one until it has caught up, whereas a
        // search by time that finds nothing could have been cut short.
        Map<TopicPartition, Long> ends = new HashMap<>(consumer.endOffsets(times.keySet(), TIMEOUT));
        Map<TopicPartition, Long> starts = new HashMap<>();
        consumer.offsetsForTimes(times, TIMEOUT).forEach((partition, first) -> {
            if (first != null) {
                starts.put(partition, first.offset());
            }
        });
        consumer.assign(starts.keySet());
        starts.forEach(consumer::seek);
        ends.keySet().retainAll(starts.keySet());
        return ends;
    }
}
