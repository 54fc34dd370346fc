package dev.perennial.internal.bus.embedded;

import static java.util.Objects.requireNonNull;

import com.google.protobuf.ByteString;
import com.google.protobuf.MessageLite;
import dev.perennial.internal.bus.BusAcks;
import dev.perennial.internal.bus.BusThreads;
import dev.perennial.internal.bus.DecodingSubscription;
import dev.perennial.internal.bus.MessageBus;
import dev.perennial.internal.bus.MessageDelivery;
import dev.perennial.internal.bus.MessageEnvelope;
import dev.perennial.internal.bus.Subscription;
import dev.perennial.internal.bus.Topic;
import dev.perennial.internal.core.UnavailableException;
import dev.perennial.internal.store.OutageReporter;
import dev.perennial.internal.store.RowKey;
import dev.perennial.internal.store.RowStore;
import dev.perennial.internal.store.StoreTable;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;

/**
 * The bus of a crawl in one process. The durable topics are logs in the store, so they replay after a crash. The three
 * between the stages are bounded queues in memory: what they lose, the scheduler's timeouts bring back.
 */
public final class EmbeddedBus implements MessageBus {
    private static final RowKey SYNC_ROW = RowKey.of(StoreTable.LOGS, "spool", "synced");
    private static final long SPOOL_CHECK_MILLIS = 200;

    private final RowStore store;
    private final Map<Topic<?>, StoredLog> logs = new HashMap<>();
    private final Map<Topic<?>, MemoryTopic<?>> queues = new HashMap<>();
    private final Map<Topic<?>, Supplier<Subscription<?>>> groups = new HashMap<>();
    private final BatchWriter writer = new BatchWriter(this::append);
    private final ScheduledExecutorService spoolWatcher =
            Executors.newSingleThreadScheduledExecutor(BusThreads.daemons("bus-spool"));

    /** A bus that takes nothing from other processes. Closing it leaves the store open. */
    public EmbeddedBus(RowStore store) {
        this.store = store;
        Topic.ALL.stream().filter(Topic::isDurable).forEach(this::addLog);
        addQueue(Topic.FETCH_TASKS, 16 << 20);
        addQueue(Topic.FETCH_RESULTS, 32 << 20);
        addQueue(Topic.OBSERVATIONS, 8 << 20);
    }

    /** A bus that also takes in what other processes leave in a spool directory, starting with what is there now. */
    @SuppressWarnings("FutureReturnValueIgnored")
    public // The task reports its own failures.
    static EmbeddedBus withSpool(RowStore store, Path directory) {
        EmbeddedBus bus = new EmbeddedBus(store);
        MessageSpool spool = new MessageSpool(directory);
        OutageReporter outage = new OutageReporter("The intake of seeds and commands");
        Runnable intake = () -> {
            try {
                spool.drainTo(bus::appendDurably);
                outage.ended();
            } catch (UnavailableException e) {
                outage.failed(e);
            }
        };
        intake.run();
        bus.spoolWatcher.scheduleWithFixedDelay(intake, SPOOL_CHECK_MILLIS, SPOOL_CHECK_MILLIS, TimeUnit.MILLISECONDS);
        return bus;
    }

    private <T> void addLog(Topic<T> topic) {
        StoredLog log = new StoredLog(store, topic);
        LocalGroup<ByteString> group = new LocalGroup<>(log);
        logs.put(topic, log);
        groups.put(topic, () -> new DecodingSubscription<>(topic, group.join(), this));
    }

    private <T extends MessageLite> void addQueue(Topic<T> topic, int capacity) {
        MemoryTopic<T> queue = new MemoryTopic<>(topic, capacity);
        queues.put(topic, queue);
        groups.put(topic, new LocalGroup<>(queue)::join);
    }

    private void append(List<MessageEnvelope<?>> envelopes) {
        Map<Topic<?>, List<ByteString>> messages = new LinkedHashMap<>();
        for (MessageEnvelope<?> envelope : envelopes) {
            messages.computeIfAbsent(envelope.topic(), topic -> new ArrayList<>())
                    .add(envelope.encoded());
        }
        appendEncoded(messages);
    }

    private synchronized void appendEncoded(Map<Topic<?>, List<ByteString>> messages) {
        messages.forEach((topic, batch) -> log(topic).append(batch));
    }

    /** A conditional write syncs all writes before it, so a power cut cannot lose both the file and its messages. */
    private void appendDurably(Map<Topic<?>, List<ByteString>> messages) {
        appendEncoded(messages);
        store.compareAndSet(SYNC_ROW, store.getSerial(SYNC_ROW).orElse(null), ByteString.EMPTY);
    }

    @Override
    public int partitions(Topic<?> topic) {
        return local(topic).partitions();
    }

    @Override
    public CompletableFuture<Void> send(MessageEnvelope<?> envelope) {
        MemoryTopic<?> queue = queues.get(envelope.topic());
        return queue == null ? writer.write(List.of(envelope)) : queue.send(envelope);
    }

    @Override
    public void sendAll(List<? extends MessageEnvelope<?>> envelopes) {
        List<CompletableFuture<Void>> acks = new ArrayList<>();
        List<MessageEnvelope<?>> durable = new ArrayList<>();
        for (MessageEnvelope<?> envelope : envelopes) {
            if (envelope.topic().isDurable()) {
                durable.add(envelope);
            } else {
                acks.add(send(envelope));
            }
        }
        if (!durable.isEmpty()) {
            acks.add(writer.write(durable));
        }
        BusAcks.await(acks);
    }

    @Override
    @SuppressWarnings("unchecked") // Each group is filed under its own topic.
    public <T> Subscription<T> subscribe(Topic<T> topic) {
        return (Subscription<T>) requireNonNull(groups.get(topic)).get();
    }

    @Override
    public <T> List<MessageDelivery<T>> read(Topic<T> topic, int partition, long offset, int limit) {
        return DecodingSubscription.read(topic, offset, from -> log(topic).read(partition, from, limit));
    }

    @Override
    public <T> void replace(Topic<T> topic, long offset, T message) {
        log(topic).replace(offset, topic.encode(message));
    }

    @Override
    public long endOffset(Topic<?> topic, int partition) {
        return local(topic).end(partition);
    }

    @Override
    public long lag(Topic<?> topic) {
        return local(topic).lag();
    }

    @Override
    public boolean inProcess() {
        return true;
    }

    private LocalTopic<?> local(Topic<?> topic) {
        MemoryTopic<?> queue = queues.get(topic);
        return queue == null ? log(topic) : queue;
    }

    private StoredLog log(Topic<?> topic) {
        return requireNonNull(logs.get(topic), "not a durable topic");
    }

    @Override
    public void close() {
        BusThreads.shutDown(spoolWatcher, Duration.ofSeconds(10));
        queues.values().forEach(MemoryTopic::close);
        writer.close();
    }
}
