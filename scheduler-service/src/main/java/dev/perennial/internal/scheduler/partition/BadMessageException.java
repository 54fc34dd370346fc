package dev.perennial.internal.scheduler.partition;

/** Taking in a step's messages failed in a way that no check foresaw. */
public final class BadMessageException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    BadMessageException(RuntimeException cause) {
        super(cause);
    }
}
