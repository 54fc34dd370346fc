package dev.perennial.internal.bus.kafka;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.primitives.Ints;
import com.google.protobuf.ByteString;
import com.google.protobuf.UnsafeByteOperations;
import dev.perennial.internal.bus.MessageDelivery;
import dev.perennial.internal.bus.MessageEnvelope;
import dev.perennial.internal.bus.Topic;
import dev.perennial.internal.core.FormatVersion;
import dev.perennial.internal.core.InputException;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.header.Header;

/** A message as a Kafka record. All but seeds carry the format version in a header, as decimal text. */
final class KafkaFormat {
    static final String HEADER = "perennial-format";

    private KafkaFormat() {}

    static ProducerRecord<byte[], byte[]> toRecord(String topicName, int partition, MessageEnvelope<?> envelope) {
        ProducerRecord<byte[], byte[]> record = new ProducerRecord<>(
                topicName,
                partition,
                envelope.key().getBytes(UTF_8),
                envelope.encoded().toByteArray());
        if (!envelope.topic().equals(Topic.SEEDS)) {
            record.headers().add(HEADER, String.valueOf(FormatVersion.VERSION).getBytes(UTF_8));
        }
        return record;
    }

    /** Refuses a newer format: such a message is not bad, and has to stay where a newer release will find it. */
    static MessageDelivery<ByteString> fromRecord(Topic<?> topic, ConsumerRecord<byte[], byte[]> record) {
        Header header = topic.equals(Topic.SEEDS) ? null : record.headers().lastHeader(HEADER);
        Integer format =
                header == null || header.value() == null ? null : Ints.tryParse(new String(header.value(), UTF_8));
        if (format != null && format > FormatVersion.VERSION) {
            throw new InputException("the topic " + record.topic() + " holds messages of format " + format
                    + ", but this release of Perennial reads format " + FormatVersion.VERSION + "; upgrade it");
        }
        ByteString bytes = record.value() == null ? ByteString.EMPTY : UnsafeByteOperations.unsafeWrap(record.value());
        return new MessageDelivery<>(record.partition(), record.offset(), bytes);
    }
}
