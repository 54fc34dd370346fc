package dev.perennial.internal.bus.embedded;

import dev.perennial.internal.bus.BusAcks;
import dev.perennial.internal.bus.BusThreads;
import dev.perennial.internal.bus.MessageEnvelope;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.RejectedExecutionException;
import java.util.function.Consumer;

/** Does the bus's disk writes on one thread, so that senders never block and what they send meanwhile shares a write. */
final class BatchWriter implements AutoCloseable {
    private static final int FULL_BATCH = 4096;

    private record Request(List<? extends MessageEnvelope<?>> envelopes, CompletableFuture<Void> written) {}

    private final Queue<Request> requests = new ConcurrentLinkedQueue<>();
    private final ExecutorService thread = Executors.newSingleThreadExecutor(BusThreads.daemons("bus-writer"));
    private final Consumer<List<MessageEnvelope<?>>> sink;

    BatchWriter(Consumer<List<MessageEnvelope<?>>> sink) {
        this.sink = sink;
    }

    CompletableFuture<Void> write(List<? extends MessageEnvelope<?>> envelopes) {
        Request request = new Request(envelopes, new CompletableFuture<>());
        requests.add(request);
        try {
            thread.execute(this::writeBatch);
        } catch (RejectedExecutionException e) {
            request.written().completeExceptionally(BusAcks.busClosed());
        }
        return request.written();
    }

    private void writeBatch() {
        List<Request> taken = new ArrayList<>();
        List<MessageEnvelope<?>> batch = new ArrayList<>();
        while (batch.size() < FULL_BATCH && !requests.isEmpty()) {
            Request request = requests.remove();
            taken.add(request);
            batch.addAll(request.envelopes());
        }
        try {
            if (!batch.isEmpty()) {
                sink.accept(batch);
            }
            taken.forEach(request -> request.written().complete(null));
        } catch (RuntimeException | OutOfMemoryError e) {
            taken.forEach(request -> request.written().completeExceptionally(e));
        }
    }

    /** Writes what was already sent. */
    @Override
    public void close() {
        BusThreads.shutDown(thread, Duration.ofSeconds(30));
    }
}
