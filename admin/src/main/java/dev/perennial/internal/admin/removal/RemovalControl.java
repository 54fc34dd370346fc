package dev.perennial.internal.admin.removal;

import java.time.Duration;

/** How the thread that runs a {@link RemovalWorker} lets it wait, and tells it to stop. */
public interface RemovalControl {
    /** Returns early if the worker is to stop. */
    void pause(Duration time);

    boolean isStopping();
}
