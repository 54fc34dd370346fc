package dev.perennial.internal.bus;

import com.google.protobuf.ByteString;
import com.google.protobuf.InvalidProtocolBufferException;
import dev.perennial.internal.core.UnavailableException;
import dev.perennial.internal.proto.DeadLetter;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.LongFunction;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Turns a subscription to bytes into one to messages, and sets aside what cannot be decoded. */
public final class DecodingSubscription<T> implements Subscription<T> {
    private static final Logger LOG = LoggerFactory.getLogger(DecodingSubscription.class);

    /** The caller never sees a skipped message, so it is committed for them once all before it are. */
    private static final class Progress {
        long deliveredTo;
        long skippedTo;
        boolean uncommitted;
    }

    private final Topic<T> topic;
    private final Subscription<ByteString> source;
    private final MessageSender deadLetters;
    private final Map<Integer, Progress> progress = new HashMap<>();

    public DecodingSubscription(Topic<T> topic, Subscription<ByteString> source, MessageSender deadLetters) {
        this.topic = topic;
        this.source = source;
        this.deadLetters = deadLetters;
    }

    /** For readers outside a group, who must not write: reads on past whatever cannot be decoded. */
    public static <T> List<MessageDelivery<T>> read(
            Topic<T> topic, long offset, LongFunction<List<MessageDelivery<ByteString>>> source) {
        List<MessageDelivery<T>> decoded = new ArrayList<>();
        List<MessageDelivery<ByteString>> batch = source.apply(offset);
        while (!batch.isEmpty()) {
            for (MessageDelivery<ByteString> raw : batch) {
                try {
                    decoded.add(decode(topic, raw));
                } catch (InvalidProtocolBufferException e) {
                    LOG.warn("Skipping message {} of {}, which cannot be decoded", raw.offset(), topic);
                }
            }
            batch = decoded.isEmpty() ? source.apply(batch.get(batch.size() - 1).offset() + 1) : List.of();
        }
        return decoded;
    }

    private static <T> MessageDelivery<T> decode(Topic<T> topic, MessageDelivery<ByteString> raw)
            throws InvalidProtocolBufferException {
        return new MessageDelivery<>(raw.partition(), raw.offset(), topic.decode(raw.message()));
    }

    @Override
    public List<MessageDelivery<T>> poll(Duration timeout, int limit) {
        List<MessageDelivery<ByteString>> batch = source.poll(timeout, limit);
        progress.keySet().retainAll(source.assignment());
        List<MessageDelivery<T>> decoded = new ArrayList<>(batch.size());
        List<MessageEnvelope<DeadLetter>> letters = new ArrayList<>();
        for (MessageDelivery<ByteString> raw : batch) {
            try {
                decoded.add(decode(topic, raw));
            } catch (InvalidProtocolBufferException e) {
                String reason = "it cannot be decoded: " + e.getMessage();
                letters.add(DeadLetters.ofBytes(topic, raw.partition(), raw.offset(), raw.message(), reason));
            }
        }
        if (!letters.isEmpty()) {
            sendDeadLetters(letters, batch);
        }
        for (MessageDelivery<T> delivery : decoded) {
            Progress partition = progressOf(delivery.partition());
            partition.deliveredTo = delivery.offset() + 1;
            partition.uncommitted = true;
        }
        if (!letters.isEmpty()) {
            commitSkipped();
        }
        return decoded;
    }

    private void sendDeadLetters(List<MessageEnvelope<DeadLetter>> letters, List<MessageDelivery<ByteString>> batch) {
        try {
            deadLetters.sendAll(letters);
        } catch (UnavailableException e) {
            Map<Integer, Long> firsts = new HashMap<>();
            batch.forEach(raw -> firsts.putIfAbsent(raw.partition(), raw.offset()));
            firsts.forEach(source::seek);
            throw e;
        }
        for (MessageEnvelope<DeadLetter> letter : letters) {
            progressOf(letter.message().getPartition()).skippedTo =
                    letter.message().getOffset() + 1;
        }
    }

    private void commitSkipped() {
        Map<Integer, Long> offsets = new HashMap<>();
        progress.forEach((partition, state) -> {
            if (!state.uncommitted && state.skippedTo > state.deliveredTo) {
                offsets.put(partition, state.skippedTo);
            }
        });
        try {
            source.commit(offsets);
        } catch (UnavailableException e) {
            LOG.debug("A later commit will cover the skipped messages of {}", topic, e);
        }
    }

    private Progress progressOf(int partition) {
        return progress.computeIfAbsent(partition, unused -> new Progress());
    }

    @Override
    public boolean commit(Map<Integer, Long> nextOffsets) {
        Map<Integer, Long> offsets = new HashMap<>(nextOffsets);
        nextOffsets.forEach((partition, next) -> {
            Progress state = progressOf(partition);
            if (next >= state.deliveredTo) {
                state.uncommitted = false;
                offsets.put(partition, Math.max(next, state.skippedTo));
            }
        });
        return source.commit(offsets);
    }

    @Override
    public void seek(int partition, long offset) {
        progress.remove(partition);
        source.seek(partition, offset);
    }

    @Override
    public Set<Integer> assignment() {
        return source.assignment();
    }

    @Override
    public void wakeUp() {
        source.wakeUp();
    }

    @Override
    public void close() {
        source.close();
    }
}
