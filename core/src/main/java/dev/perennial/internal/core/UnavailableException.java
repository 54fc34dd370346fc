package dev.perennial.internal.core;

/** A server or disk cannot do its work now. What was attempted may or may not have happened, and can be retried. */
public final class UnavailableException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    public UnavailableException(String message) {
        super(message);
    }

    public UnavailableException(String message, Throwable cause) {
        super(message, cause);
    }
}
