package dev.perennial.internal.scheduler.queue;

import dev.perennial.internal.scheduler.checkpoint.CheckpointLog;
import dev.perennial.internal.scheduler.checkpoint.PendingEffects;
import dev.perennial.internal.scheduler.checkpoint.RecoveredState;
import dev.perennial.internal.store.RowStore;

/** What the components of a partition are recovered from and write to. Needed only while they are built. */
public record PartitionStorage(
        RowStore store, CheckpointLog checkpointLog, RecoveredState recovered, PendingEffects effects, QueuePool pool) {
    public static PartitionStorage of(RowStore store, CheckpointLog checkpointLog, RecoveredState recovered) {
        PendingEffects effects = new PendingEffects(store);
        return new PartitionStorage(
                store, checkpointLog, recovered, effects, new QueuePool(checkpointLog, effects, recovered));
    }
}
