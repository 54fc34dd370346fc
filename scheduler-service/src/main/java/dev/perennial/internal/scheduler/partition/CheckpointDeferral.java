package dev.perennial.internal.scheduler.partition;

/**
 * Lets the steps of a cluster's partition share a checkpoint while none of them has a task to send. A checkpoint there
 * is a round of Paxos, and a quiet partition would otherwise pay for one with every message and every bucket.
 */
final class CheckpointDeferral {
    private static final long MAX_DELAY_MS = 1_000;
    private static final int MAX_MESSAGES = 100;

    private long deadline = Long.MAX_VALUE;
    private int messages;

    /** Notes a step that took in so many messages, and says whether its checkpoint may wait. */
    boolean allows(int taken, long now) {
        deadline = Math.min(deadline, now + MAX_DELAY_MS);
        messages += taken;
        return now < deadline && messages < MAX_MESSAGES;
    }

    boolean isPending() {
        return deadline != Long.MAX_VALUE;
    }

    long deadline() {
        return deadline;
    }

    void committed() {
        deadline = Long.MAX_VALUE;
        messages = 0;
    }
}
