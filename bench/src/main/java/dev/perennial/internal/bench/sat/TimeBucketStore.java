package dev.perennial.internal.bench.sat;

import com.google.protobuf.ByteString;
import dev.perennial.internal.core.settings.Settings;
import dev.perennial.internal.proto.Checkpoint;
import dev.perennial.internal.proto.QueueState;
import dev.perennial.internal.scheduler.checkpoint.CheckpointLog;
import dev.perennial.internal.scheduler.checkpoint.PendingEffects;
import dev.perennial.internal.scheduler.checkpoint.RecoveredState;
import dev.perennial.internal.scheduler.config.SchedulerConfig;
import dev.perennial.internal.scheduler.partition.PartitionLimits;
import dev.perennial.internal.scheduler.queue.BucketResolution;
import dev.perennial.internal.scheduler.queue.QueuePool;
import dev.perennial.internal.scheduler.queue.TimeBuckets;
import dev.perennial.internal.store.RowKey;
import dev.perennial.internal.store.RowStore;
import java.util.List;
import java.util.Map;

/** The scheduler's own time buckets, with its write-buffer pool, journal and fenced checkpoints. */
final class TimeBucketStore implements DueRecordStore {
    private static final long BUFFER_BYTES =
            PartitionLimits.of(SchedulerConfig.from(Settings.DEFAULTS), 1).bufferBytes();
    // Coprime to any population that is a product of 2, 3 and 5, so that stepping by it mixes the intervals.
    private static final long STRIDE = 1_000_003;

    private final CheckpointLog checkpointLog;
    private final PendingEffects effects;
    private final QueuePool pool;
    private final TimeBuckets buckets;

    TimeBucketStore(RowStore store, int partition, BucketResolution resolution) {
        checkpointLog = CheckpointLog.open(store, partition);
        effects = new PendingEffects(store);
        pool = new QueuePool(checkpointLog, effects, RecoveredState.from(checkpointLog));
        buckets = new TimeBuckets(pool, QueueState.Kind.KIND_PAGE_BUCKET, resolution);
    }

    @Override
    public void fill(RecordPopulation population) {
        for (long i = 0; i < population.size(); i++) {
            ByteString record = population.record(i * STRIDE % population.size());
            buckets.add(record, RecordPopulation.dueOf(record), 0);
            if (i % (8 * BATCH) == 0) {
                checkpoint();
            }
        }
        checkpoint();
    }

    @Override
    public int visitSome(int now) {
        List<ByteString> records = buckets.takeDue(now, BATCH);
        if (records.isEmpty()) {
            return -1;
        }
        int visits = 0;
        for (ByteString record : records) {
            boolean due = RecordPopulation.dueOf(record) <= now;
            ByteString next = due ? RecordPopulation.visited(record) : record;
            buckets.add(next, RecordPopulation.dueOf(next), now);
            visits += due ? 1 : 0;
        }
        checkpoint();
        return visits;
    }

    private void checkpoint() {
        Map<RowKey, ByteString> chunks = pool.flush(BUFFER_BYTES);
        boolean snapshot = checkpointLog.wantsSnapshot(BUFFER_BYTES / 2);
        Checkpoint.Builder checkpoint = Checkpoint.newBuilder().setEffects(effects.drain());
        pool.saveTo(checkpoint, snapshot);
        checkpointLog.commit(checkpoint, snapshot, chunks, 0);
        checkpointLog.apply(checkpoint.getEffects());
    }
}
