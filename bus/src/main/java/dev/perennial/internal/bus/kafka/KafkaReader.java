package dev.perennial.internal.bus.kafka;

import com.google.protobuf.ByteString;
import dev.perennial.internal.bus.MessageDelivery;
import dev.perennial.internal.bus.Topic;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.TimeoutException;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.jspecify.annotations.Nullable;

/** Reads a partition from any offset, outside every group. */
final class KafkaReader implements AutoCloseable {
    private static final Duration TIMEOUT = Duration.ofSeconds(15);

    private final KafkaAddress address;
    private @Nullable Consumer<byte[], byte[]> consumer;

    KafkaReader(KafkaAddress address) {
        this.address = address;
    }

    static Consumer<byte[], byte[]> newConsumer(KafkaAddress address, Map<String, Object> more) {
        Map<String, Object> config = address.clientConfig();
        config.put(ConsumerConfig.ENABLE_AUTO_COMMIT_CONFIG, false);
        config.put(ConsumerConfig.AUTO_OFFSET_RESET_CONFIG, "earliest");
        config.put(ConsumerConfig.ALLOW_AUTO_CREATE_TOPICS_CONFIG, false);
        config.put(ConsumerConfig.FETCH_MAX_BYTES_CONFIG, 4 << 20);
        // A fetch that waits at the broker holds up the one that follows a seek or a pause.
        config.put(ConsumerConfig.FETCH_MAX_WAIT_MS_CONFIG, 100);
        config.putAll(more);
        try {
            return new KafkaConsumer<>(config, new ByteArrayDeserializer(), new ByteArrayDeserializer());
        } catch (KafkaException e) {
            throw address.unavailable(e);
        }
    }

    /** Returns the first messages from {@code offset} on and before {@code end}, which the partition has reached. */
    synchronized List<MessageDelivery<ByteString>> read(
            Topic<?> topic, int partition, long offset, long end, int limit) {
        if (consumer == null) {
            consumer = newConsumer(address, Map.of());
        }
        TopicPartition topicPartition = new TopicPartition(address.nameOf(topic), partition);
        List<MessageDelivery<ByteString>> found = new ArrayList<>();
        try {
            consumer.assign(List.of(topicPartition));
            consumer.seek(topicPartition, offset);
            long deadline = System.nanoTime() + TIMEOUT.toNanos();
            while (found.size() < limit && consumer.position(topicPartition, TIMEOUT) < end) {
                if (System.nanoTime() - deadline > 0) {
                    throw new TimeoutException();
                }
                for (ConsumerRecord<byte[], byte[]> record : consumer.poll(Duration.ofMillis(100))) {
                    if (found.size() < limit) {
                        found.add(KafkaFormat.fromRecord(topic, record));
                    }
                }
            }
            return found;
        } catch (KafkaException e) {
            throw address.unavailable(e);
        }
    }

    @Override
    public synchronized void close() {
        if (consumer != null) {
            consumer.close(CloseOptions.timeout(Duration.ofSeconds(1)));
        }
    }
}
