package dev.perennial.internal.console.http;

/** The caller's token does not cover what the request names. The message is one line for people. */
final class ForbiddenException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    ForbiddenException(String message) {
        super(message);
    }
}
