package dev.perennial.internal.core;

/** Wrong usage or input. The message is one line that names the cause, shown without a stack trace. */
public final class InputException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    public InputException(String message) {
        super(message);
    }

    public InputException(String message, Throwable cause) {
        super(message, cause);
    }
}
