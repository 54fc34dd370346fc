package dev.perennial.internal.bus;

import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;

/** Partitioned topics. Safe for use by several threads. Failures are {@code UnavailableException}s. */
public interface MessageBus extends MessageSender, AutoCloseable {
    int partitions(Topic<?> topic);

    /** Whether all roles live in this process, so that they share a clock and none outlives another. */
    default boolean inProcess() {
        return false;
    }

    /** Changes when the topic is deleted and created again. Empty if the topic is kept in the store. */
    default Optional<String> identity(Topic<?> topic) {
        return Optional.empty();
    }

    /** Does not block. The result completes when the bus has the message, which waits while the bus is full. */
    CompletableFuture<Void> send(MessageEnvelope<?> envelope);

    /** Joins the topic's one group of consumers. */
    <T> Subscription<T> subscribe(Topic<T> topic);

    /** Reads up to {@code limit} messages of a durable topic from an offset, outside any group, without waiting for more. */
    <T> List<MessageDelivery<T>> read(Topic<T> topic, int partition, long offset, int limit);

    /**
     * Gives the reader every message that was sent to a topic from a moment until now, and perhaps others, outside any
     * group. The moment must lie within the topic's retention. Returns false if the bus cannot vouch for all of them.
     */
    default <T> boolean readSince(Topic<T> topic, long timeMs, Consumer<T> reader) {
        return false;
    }

    /** Overwrites a message of a topic that is kept for good. Only a bus that is {@link #inProcess} can. */
    default <T> void replace(Topic<T> topic, long offset, T message) {
        throw new UnsupportedOperationException("this bus cannot change a message of " + topic);
    }

    /** The members of the topic's group, in all processes. 0 if the bus does not count them. */
    default int consumers(Topic<?> topic) {
        return 0;
    }

    /** The offset that the partition's next message will get. */
    long endOffset(Topic<?> topic, int partition);

    /** The messages that the topic's group has not yet committed. */
    long lag(Topic<?> topic);

    @Override
    void close();
}
