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
final class Decoding<T> implements Subscription<T> {
    private static final Logger LOG = LoggerFactory.getLogger(Decoding.class);

    /** The caller never sees a skipped message, so it is committed for them once all before it are. */
    private static final class Progress {
        long deliveredTo;
        long skippedTo;
        boolean uncommitted;
    }

    private final Topic<T> topic;
    private final Subscription<ByteString> source;
    private final Outlet deadLetters;
    private final Map<Integer, Progress> progress = new HashMap<>();

    Decoding(Topic<T> topic, Subscription<ByteString> source, Outlet deadLetters) {
        this.topic = topic;
        this.source = source;
        this.deadLetters = deadLetters;
    }

    /** For readers outside a group, who must not write: reads on past whatever cannot be decoded. */
    static <T> List<Delivery<T>> read(Topic<T> topic, long offset, LongFunction<List<Delivery<ByteString>>> source) {
        List<Delivery<T>> decoded = new ArrayList<>();
        List<Delivery<ByteString>> batch = source.apply(offset);
        while (!batch.isEmpty()) {
            for (Delivery<ByteString> raw : batch) {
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

    private static <T> Delivery<T> decode(Topic<T> topic, Delivery<ByteString> raw)
            throws InvalidProtocolBufferException {
        return new Delivery<>(raw.partition(), raw.offset(), topic.decode(raw.message()));
    }

    @Override
    public List<Delivery<T>> poll(Duration timeout, int limit) {
        List<Delivery<ByteString>> batch = source.poll(timeout, limit);
        progress.keySet().retainAll(source.assignment());
        List<Delivery<T>> decoded = new ArrayList<>(batch.size());
        List<Envelope<DeadLetter>> letters = new ArrayList<>();
        for (Delivery<ByteString> raw : batch) {
            try {
                decoded.add(decode(topic, raw));
            } catch (InvalidProtocolBufferException e) {
                String reason = "it cannot be decoded: " + e.getMessage();
                letters.add(DeadLetters.ofBytes(topic, raw.partition(), raw.offset(), raw.message(), reason));
            }
        }
        if (!letters.isEmpty()) {
            setAside(letters, batch);
        }
        for (Delivery<T> delivery : decoded) {
            Progress partition = progressOf(delivery.partition());
            partition.deliveredTo = delivery.offset() + 1;
            partition.uncommitted = true;
        }
        if (!letters.isEmpty()) {
            commitSkipped();
        }
        return decoded;
    }

    private void setAside(List<Envelope<DeadLetter>> letters, List<Delivery<ByteString>> batch) {
        try {
            deadLetters.sendAll(letters);
        } catch (UnavailableException e) {
            Map<Integer, Long> firsts = new HashMap<>();
            batch.forEach(raw -> firsts.putIfAbsent(raw.partition(), raw.offset()));
            firsts.forEach(source::seek);
            throw e;
        }
        for (Envelope<DeadLetter> letter : letters) {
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
