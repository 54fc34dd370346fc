package dev.perennial.internal.scheduler.checkpoint;

/** Another owner has opened the partition, so what this one holds in memory is worthless. */
public final class FencedException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    FencedException(int partition) {
        super("partition " + partition + " has a newer owner");
    }
}
