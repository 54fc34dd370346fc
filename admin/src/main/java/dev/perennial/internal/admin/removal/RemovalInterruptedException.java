package dev.perennial.internal.admin.removal;

/** Leaves a long step, because the worker is to stop or a purge must go first. Every step can be taken up again. */
final class RemovalInterruptedException extends RuntimeException {
    private static final long serialVersionUID = 1L;
}
