package dev.perennial.internal.scheduler.partition;

import com.google.protobuf.ByteString;
import dev.perennial.internal.bus.MessageEnvelope;
import dev.perennial.internal.bus.MessageSender;
import dev.perennial.internal.bus.Topic;
import dev.perennial.internal.proto.Checkpoint;
import dev.perennial.internal.proto.FetchTask;
import dev.perennial.internal.scheduler.checkpoint.CheckpointLog;
import dev.perennial.internal.scheduler.checkpoint.PendingEffects;
import dev.perennial.internal.scheduler.queue.QueuePool;
import dev.perennial.internal.scheduler.site.LoadedSite;
import dev.perennial.internal.scheduler.site.SiteEviction;
import dev.perennial.internal.store.RowKey;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/**
 * Decides when a partition's memory needs a checkpoint, commits it, and only then sends its tasks and carries out its
 * effects.
 */
final class CheckpointCommitter {
    // A partition with nothing to do still commits now and then, to learn whether it has been fenced.
    private static final long FENCE_CHECK_MS = 10_000;

    private final CheckpointState state;
    private final QueuePool pool;
    private final SiteEviction eviction;
    private final CheckpointLog checkpointLog;
    private final StatusReporter reporter;
    private final MessageSender sender;
    private final boolean onCluster;
    private final CheckpointDeferral deferral = new CheckpointDeferral();
    private long committedAt;

    /** {@code onCluster} says that the store is a cluster's, where a commit is costly and another owner may turn up. */
    CheckpointCommitter(
            CheckpointState state,
            QueuePool pool,
            SiteEviction eviction,
            CheckpointLog checkpointLog,
            StatusReporter reporter,
            MessageSender sender,
            boolean onCluster) {
        this.state = state;
        this.pool = pool;
        this.eviction = eviction;
        this.checkpointLog = checkpointLog;
        this.reporter = reporter;
        this.sender = sender;
        this.onCluster = onCluster;
    }

    /** Ends a step that took in so many messages. Returns false if it leaves changes to a later checkpoint. */
    boolean endStep(List<FetchTask> tasks, int messages, long inboxOffset, PartitionLimits limits, long now) {
        if (inboxOffset != checkpointLog.inboxOffset()
                || deferral.isPending()
                || hasChanges(limits)
                || (onCluster && now >= committedAt + FENCE_CHECK_MS)) {
            if (onCluster && tasks.isEmpty() && isWithinLimits(limits) && deferral.allows(messages, now)) {
                return false;
            }
            commit(tasks, inboxOffset, limits, now);
        }
        return true;
    }

    /** When a checkpoint that was put off is due, or else the next report. */
    long nextWrite() {
        return deferral.isPending() ? deferral.deadline() : reporter.nextWorkAt();
    }

    void commit(List<FetchTask> tasks, long inboxOffset, PartitionLimits limits, long now) {
        Map<RowKey, ByteString> chunks = evictAndFlush(limits, now);
        boolean snapshot = checkpointLog.wantsSnapshot(limits.bufferBytes() / 2);
        Checkpoint.Builder checkpoint = state.drain(snapshot);
        checkpointLog.commit(checkpoint, snapshot, chunks, inboxOffset);
        committedAt = now;
        deferral.committed();
        reporter.committed();

        // Tasks go first: one that is lost to a crash idles its site until the lease runs out.
        List<MessageEnvelope<?>> messages = new ArrayList<>();
        tasks.forEach(task -> messages.add(new MessageEnvelope<>(
                Topic.FETCH_TASKS, task.getAddress().isEmpty() ? task.getHost() : task.getAddress(), task)));
        messages.addAll(PendingEffects.messagesOf(checkpoint.getEffects()));
        if (!messages.isEmpty()) {
            sender.sendAll(messages);
        }
        checkpointLog.apply(checkpoint.getEffects());
    }

    private boolean hasChanges(PartitionLimits limits) {
        return state.hasChanges() || eviction.isNeeded(limits.sites());
    }

    /** Only a checkpoint moves sites and buffers out of memory. */
    private boolean isWithinLimits(PartitionLimits limits) {
        return pool.bufferedBytes() <= limits.bufferBytes() && !eviction.isNeeded(limits.sites());
    }

    /** Parks the sites beyond the limit, and returns the chunks that the buffers were cut into. */
    private Map<RowKey, ByteString> evictAndFlush(PartitionLimits limits, long now) {
        List<LoadedSite> leaving = eviction.prepare(limits.sites(), now);
        // Long tails become chunks first, so that a parked site's row stays small.
        Map<RowKey, ByteString> chunks = pool.flush(limits.bufferBytes());
        for (LoadedSite site : leaving) {
            reporter.parking(site);
            eviction.park(site);
        }
        return chunks;
    }
}
