package dev.perennial.internal.bus.kafka;

import dev.perennial.internal.bus.BusAcks;
import dev.perennial.internal.bus.BusThreads;
import dev.perennial.internal.bus.MessageEnvelope;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeUnit;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.errors.RecordTooLargeException;
import org.apache.kafka.common.errors.TimeoutException;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.jspecify.annotations.Nullable;

/** A producer behind a thread of its own, because {@code KafkaProducer.send} blocks for metadata and for buffer space. */
final class KafkaSender implements AutoCloseable {
    private static final int TIMEOUT_MILLIS = 30_000;

    private final KafkaAddress address;
    private final Map<String, Object> config;
    private final ExecutorService thread = Executors.newSingleThreadExecutor(BusThreads.daemons("kafka-sender"));
    private volatile @Nullable Producer<byte[], byte[]> producer;

    KafkaSender(KafkaAddress address, String compression, Duration linger, int messageBytes) {
        this.address = address;
        this.config = address.clientConfig();
        config.put(ProducerConfig.ENABLE_IDEMPOTENCE_CONFIG, true);
        config.put(ProducerConfig.ACKS_CONFIG, "all");
        config.put(ProducerConfig.COMPRESSION_TYPE_CONFIG, compression);
        config.put(ProducerConfig.LINGER_MS_CONFIG, linger.toMillis());
        config.put(ProducerConfig.BATCH_SIZE_CONFIG, 128 << 10);
        config.put(ProducerConfig.MAX_REQUEST_SIZE_CONFIG, messageBytes);
        config.put(ProducerConfig.BUFFER_MEMORY_CONFIG, messageBytes + (8L << 20));
        config.put(ProducerConfig.MAX_BLOCK_MS_CONFIG, TIMEOUT_MILLIS);
        config.put(ProducerConfig.REQUEST_TIMEOUT_MS_CONFIG, TIMEOUT_MILLIS / 2);
        config.put(ProducerConfig.DELIVERY_TIMEOUT_MS_CONFIG, TIMEOUT_MILLIS);
    }

    CompletableFuture<Void> send(MessageEnvelope<?> envelope, int partition) {
        CompletableFuture<Void> acknowledged = new CompletableFuture<>();
        long queuedAt = System.nanoTime();
        try {
            thread.execute(() -> produce(envelope, partition, queuedAt, acknowledged));
        } catch (RejectedExecutionException e) {
            acknowledged.completeExceptionally(BusAcks.busClosed());
        }
        return acknowledged;
    }

    @SuppressWarnings("FutureReturnValueIgnored") // The callback gets the result.
    private void produce(
            MessageEnvelope<?> envelope, int partition, long queuedAt, CompletableFuture<Void> acknowledged) {
        try {
            // Without this, each message in the queue would wait out a dead broker in turn.
            if (System.nanoTime() - queuedAt > TimeUnit.MILLISECONDS.toNanos(TIMEOUT_MILLIS)) {
                throw new TimeoutException();
            }
            producer()
                    .send(
                            KafkaFormat.toRecord(address.nameOf(envelope.topic()), partition, envelope),
                            (metadata, error) -> {
                                if (error == null) {
                                    acknowledged.complete(null);
                                } else {
                                    acknowledged.completeExceptionally(explain(envelope, error));
                                }
                            });
        } catch (KafkaException | IllegalStateException e) {
            acknowledged.completeExceptionally(explain(envelope, e));
        } catch (RuntimeException | OutOfMemoryError e) {
            acknowledged.completeExceptionally(e);
        }
    }

    private RuntimeException explain(MessageEnvelope<?> envelope, Exception error) {
        if (error instanceof RecordTooLargeException) {
            // Not an outage: sending it again cannot help.
            return new IllegalArgumentException(
                    "a message is too large for " + envelope.topic() + ": " + error.getMessage(), error);
        }
        return address.unavailable(error);
    }

    /** Made on first use, since many processes never send some kinds of message. */
    private Producer<byte[], byte[]> producer() {
        Producer<byte[], byte[]> made = producer;
        if (made == null) {
            made = new KafkaProducer<>(config, new ByteArraySerializer(), new ByteArraySerializer());
            producer = made;
        }
        return made;
    }

    @Override
    public void close() {
        BusThreads.shutDown(thread, Duration.ofSeconds(5));
        Producer<byte[], byte[]> made = producer;
        if (made != null) {
            made.close(Duration.ofSeconds(5));
        }
    }
}
