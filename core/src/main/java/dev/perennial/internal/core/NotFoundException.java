package dev.perennial.internal.core;

/** What was asked for does not exist. The message is one line for people. */
public final class NotFoundException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    public NotFoundException(String message) {
        super(message);
    }
}
