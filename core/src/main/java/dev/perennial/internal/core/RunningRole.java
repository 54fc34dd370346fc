package dev.perennial.internal.core;

import java.util.concurrent.CompletableFuture;

/** One running part of the crawler, which owns its threads. */
public interface RunningRole extends AutoCloseable {
    /** Completes when the role has stopped, exceptionally if it could not go on. */
    CompletableFuture<Void> stopped();

    /** Finishes the work in progress and stops. */
    @Override
    void close();
}
