package dev.perennial.internal.documents;

import java.time.Duration;

/** What one document may take. */
record WorkerLimits(Duration time, int heapMiB) {
    static final WorkerLimits DEFAULT = new WorkerLimits(Duration.ofSeconds(30), 256);
}
