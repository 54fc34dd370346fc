package dev.perennial.internal.bus;

import dev.perennial.internal.core.UnavailableException;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;

/** Waits for a bus to acknowledge. */
public final class BusAcks {
    private BusAcks() {}

    public static void await(List<CompletableFuture<Void>> acks) {
        try {
            for (CompletableFuture<Void> ack : acks) {
                ack.get();
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new UnavailableException("interrupted while waiting for the bus", e);
        } catch (ExecutionException e) {
            throw e.getCause() instanceof RuntimeException cause ? cause : new IllegalStateException(e);
        }
    }

    public static UnavailableException busClosed() {
        return new UnavailableException("the bus is closed");
    }
}
