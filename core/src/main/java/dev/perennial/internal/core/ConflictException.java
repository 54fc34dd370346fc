package dev.perennial.internal.core;

/** What was to be changed has been changed by someone else meanwhile. The message is one line for people. */
public final class ConflictException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    public ConflictException(String message) {
        super(message);
    }
}
