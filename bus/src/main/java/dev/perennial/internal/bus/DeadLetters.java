package dev.perennial.internal.bus;

import com.google.protobuf.ByteString;
import dev.perennial.internal.core.text.PrintableText;
import dev.perennial.internal.proto.DeadLetter;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Messages that could not be handled, kept with the reason so that they stall nothing and are not lost. */
public final class DeadLetters {
    private static final Logger LOG = LoggerFactory.getLogger(DeadLetters.class);
    private static final int MAX_MESSAGE_BYTES = 1 << 20;
    private static final int MAX_REASON_CHARS = 1000;

    private DeadLetters() {}

    /** Logs that a message is set aside, and returns the envelope that does so once it is sent. */
    public static <T> MessageEnvelope<DeadLetter> of(Topic<T> topic, MessageDelivery<T> delivery, String reason) {
        return ofBytes(topic, delivery.partition(), delivery.offset(), topic.encode(delivery.message()), reason);
    }

    static MessageEnvelope<DeadLetter> ofBytes(
            Topic<?> topic, int partition, long offset, ByteString bytes, String reason) {
        String brief = reason.substring(0, Math.min(reason.length(), MAX_REASON_CHARS));
        LOG.warn(
                "Message {} in partition {} of {} goes to the dead letters: {}",
                offset,
                partition,
                topic,
                PrintableText.of(brief));
        DeadLetter letter = DeadLetter.newBuilder()
                .setTopic(topic.name())
                .setPartition(partition)
                .setOffset(offset)
                .setReason(brief)
                .setMessage(bytes.substring(0, Math.min(bytes.size(), MAX_MESSAGE_BYTES)))
                .build();
        return new MessageEnvelope<>(Topic.DEAD_LETTERS, topic.name(), letter);
    }
}
