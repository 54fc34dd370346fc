package dev.perennial.internal.testkit;

/** A server could not be started. The message names the cause. */
final class ServerException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    ServerException(String message) {
        super(message);
    }
}
