package dev.perennial.internal.bus.embedded;

import com.google.common.base.Preconditions;
import com.google.protobuf.MessageLite;
import dev.perennial.internal.bus.BusAcks;
import dev.perennial.internal.bus.MessageDelivery;
import dev.perennial.internal.bus.MessageEnvelope;
import dev.perennial.internal.bus.Topic;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;

/**
 * A topic that passes objects between threads. It holds each message until it is committed, and admits no more than a
 * number of bytes, or one message if that is larger. Senders beyond that wait in order.
 */
final class MemoryTopic<T extends MessageLite> implements LocalTopic<T> {
    private static final int PARTITIONS = 24;

    private record Waiting<T>(int partition, T message, CompletableFuture<Void> admitted) {}

    private static final class Partition<T> {
        final Deque<T> messages = new ArrayDeque<>();
        long committed;
    }

    private final Topic<T> topic;
    private final long capacity;
    private final List<Partition<T>> partitions =
            Stream.generate(Partition<T>::new).limit(PARTITIONS).toList();
    private final Deque<Waiting<T>> waitingSends = new ArrayDeque<>();
    private long bytes;
    private boolean closed;
    private volatile Runnable listener = () -> {};

    MemoryTopic(Topic<T> topic, long capacity) {
        this.topic = topic;
        this.capacity = capacity;
    }

    CompletableFuture<Void> send(MessageEnvelope<?> envelope) {
        Waiting<T> waiting =
                new Waiting<>(envelope.partition(PARTITIONS), messageOf(envelope), new CompletableFuture<>());
        synchronized (this) {
            if (closed) {
                return CompletableFuture.failedFuture(BusAcks.busClosed());
            }
            waitingSends.add(waiting);
        }
        admit();
        return waiting.admitted();
    }

    @SuppressWarnings("unchecked") // An envelope's message has its topic's type.
    private T messageOf(MessageEnvelope<?> envelope) {
        Preconditions.checkArgument(envelope.topic().equals(topic));
        return (T) envelope.message();
    }

    private void admit() {
        List<Waiting<T>> admitted = new ArrayList<>();
        synchronized (this) {
            while (!waitingSends.isEmpty()
                    && (bytes == 0 || bytes + waitingSends.element().message().getSerializedSize() <= capacity)) {
                Waiting<T> next = waitingSends.remove();
                bytes += next.message().getSerializedSize();
                partitions.get(next.partition()).messages.add(next.message());
                admitted.add(next);
            }
        }
        // Outside the lock, because completing a future runs the sender's code.
        if (!admitted.isEmpty()) {
            listener.run();
            admitted.forEach(waiting -> waiting.admitted().complete(null));
        }
    }

    @Override
    public int partitions() {
        return PARTITIONS;
    }

    @Override
    public synchronized List<MessageDelivery<T>> read(int partition, long offset, int limit) {
        List<MessageDelivery<T>> found = new ArrayList<>();
        long at = committed(partition);
        for (T message : partitions.get(partition).messages) {
            if (found.size() >= limit) {
                break;
            }
            if (at >= offset) {
                found.add(new MessageDelivery<>(partition, at, message));
            }
            at++;
        }
        return found;
    }

    @Override
    public synchronized long end(int partition) {
        return committed(partition) + partitions.get(partition).messages.size();
    }

    @Override
    public synchronized long committed(int partition) {
        return partitions.get(partition).committed;
    }

    @Override
    public void commit(int partition, long nextOffset) {
        synchronized (this) {
            Partition<T> held = partitions.get(partition);
            while (held.committed < nextOffset && !held.messages.isEmpty()) {
                bytes -= held.messages.remove().getSerializedSize();
                held.committed++;
            }
        }
        admit();
    }

    @Override
    public void onAppend(Runnable listener) {
        this.listener = listener;
    }

    void close() {
        List<Waiting<T>> refused;
        synchronized (this) {
            closed = true;
            refused = List.copyOf(waitingSends);
            waitingSends.clear();
        }
        refused.forEach(waiting -> waiting.admitted().completeExceptionally(BusAcks.busClosed()));
    }
}
