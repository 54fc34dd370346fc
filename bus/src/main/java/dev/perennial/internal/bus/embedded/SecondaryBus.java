package dev.perennial.internal.bus.embedded;

import dev.perennial.internal.bus.BusAcks;
import dev.perennial.internal.bus.DecodingSubscription;
import dev.perennial.internal.bus.MessageBus;
import dev.perennial.internal.bus.MessageDelivery;
import dev.perennial.internal.bus.MessageEnvelope;
import dev.perennial.internal.bus.Subscription;
import dev.perennial.internal.bus.Topic;
import dev.perennial.internal.store.RowStore;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CompletableFuture;

/**
 * An embedded crawl's bus as seen from another process, whether or not the crawl runs. It reads the durable topics from
 * the store and sends through the spool. The topics in the owner's memory look empty.
 */
public final class SecondaryBus implements MessageBus {
    private final RowStore store;
    private final BatchWriter writer;

    public SecondaryBus(RowStore store, Path spool) {
        this.store = store;
        this.writer = new BatchWriter(new MessageSpool(spool)::add);
    }

    @Override
    public int partitions(Topic<?> topic) {
        return 1;
    }

    @Override
    public CompletableFuture<Void> send(MessageEnvelope<?> envelope) {
        return write(List.of(envelope));
    }

    @Override
    public void sendAll(List<? extends MessageEnvelope<?>> envelopes) {
        BusAcks.await(List.of(write(envelopes)));
    }

    private CompletableFuture<Void> write(List<? extends MessageEnvelope<?>> envelopes) {
        if (!envelopes.stream().allMatch(envelope -> envelope.topic().isDurable())) {
            throw new IllegalArgumentException(
                    "a process that does not own the data directory can send only to durable topics");
        }
        return writer.write(envelopes);
    }

    @Override
    public <T> Subscription<T> subscribe(Topic<T> topic) {
        throw new IllegalStateException("only the owner of a data directory can subscribe to " + topic);
    }

    @Override
    public <T> List<MessageDelivery<T>> read(Topic<T> topic, int partition, long offset, int limit) {
        StoredLog log = new StoredLog(store, topic);
        return DecodingSubscription.read(topic, offset, from -> log.read(partition, from, limit));
    }

    @Override
    public long endOffset(Topic<?> topic, int partition) {
        return new StoredLog(store, topic).end(partition);
    }

    @Override
    public long lag(Topic<?> topic) {
        return new StoredLog(store, topic).lag();
    }

    @Override
    public void close() {
        writer.close();
    }
}
