package dev.perennial.internal.scheduler.rank;

import com.google.protobuf.ByteString;
import dev.perennial.internal.proto.QueueState;
import dev.perennial.internal.scheduler.queue.QueuePool;
import dev.perennial.internal.scheduler.queue.QueueSet;

/** Pending work on scores, in queues that are checkpointed like all others. */
public final class ScoreTaskQueues {
    // The slots are part of the stored format.
    static final int PAGE_LINKS = 0;
    static final int URLS = 1;
    static final int CREDITS = 2;
    static final int POPULAR_CREDITS = 3;

    final QueueSet queues;

    public ScoreTaskQueues(QueuePool pool) {
        queues = new QueueSet(pool, QueueState.Kind.KIND_CHORES);
    }

    /** A URL that must pass its rank on again, or have its record reweighed. */
    void add(String url) {
        queues.add(URLS, ByteString.copyFromUtf8(url));
    }
}
