package dev.perennial.internal.scheduler.queue;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.protobuf.ByteString;
import dev.perennial.internal.proto.Checkpoint;
import dev.perennial.internal.proto.QueueState;
import dev.perennial.internal.scheduler.checkpoint.CheckpointLog;
import dev.perennial.internal.scheduler.checkpoint.FencedException;
import dev.perennial.internal.scheduler.checkpoint.PendingEffects;
import dev.perennial.internal.scheduler.checkpoint.RecoveredState;
import dev.perennial.internal.store.MemoryStore;
import dev.perennial.internal.store.RowKey;
import dev.perennial.internal.store.StoreTable;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class QueuePoolTest {
    private static final long POOL_BYTES = 20_000;

    private final MemoryStore store = new MemoryStore();
    private CheckpointLog checkpointLog;
    private PendingEffects effects;
    private QueuePool pool;

    private void open() {
        checkpointLog = CheckpointLog.open(store, 0);
        RecoveredState recovered = RecoveredState.from(checkpointLog);
        checkpointLog.apply(recovered.effects());
        effects = new PendingEffects(store);
        pool = new QueuePool(checkpointLog, effects, recovered);
    }

    private void commit(boolean snapshot) {
        Map<RowKey, ByteString> chunks = pool.flush(POOL_BYTES);
        Checkpoint.Builder checkpoint = Checkpoint.newBuilder().setEffects(effects.drain());
        pool.saveTo(checkpoint, snapshot);
        checkpointLog.commit(checkpoint, snapshot, chunks, 0);
        checkpointLog.apply(checkpoint.getEffects());
    }

    private static ByteString record(long number, int bytes) {
        return RowKey.numbers(number).concat(ByteString.copyFrom(new byte[bytes]));
    }

    @Property(seed = "7", tries = 60)
    void queuesKeepTheirOrderThroughFlushesSnapshotsAndCrashes(@ForAll long seed) {
        // The property runs all its tries on one instance, so each takes up the store of the last, emptied.
        SplittableRandom random = new SplittableRandom(seed);
        open();
        Map<Long, Deque<ByteString>> committed = new TreeMap<>();
        for (int round = 0; round < 40; round++) {
            Map<Long, Deque<ByteString>> model = new TreeMap<>();
            committed.forEach((id, records) -> model.put(id, new ArrayDeque<>(records)));
            for (int change = random.nextInt(6); change > 0; change--) {
                changeAQueue(model, random);
            }
            if (random.nextInt(4) > 0) {
                commit(random.nextInt(5) == 0);
                committed = model;
                assertThat(pool.bufferedBytes()).isLessThanOrEqualTo(POOL_BYTES);
            } else {
                open();
            }
        }
        committed.forEach((id, records) -> {
            ChunkQueue queue = pool.get(id);
            records.forEach(expected -> assertThat(queue.take()).isEqualTo(expected));
            assertThat(queue.isEmpty()).isTrue();
        });
        commit(true);
        assertThat(store.rowCount(StoreTable.CHUNKS)).isZero();
        assertThat(store.rowCount(StoreTable.JOURNAL)).isEqualTo(1);
    }

    private void changeAQueue(Map<Long, Deque<ByteString>> model, SplittableRandom random) {
        List<Long> ids = List.copyOf(model.keySet());
        boolean fresh = ids.isEmpty() || random.nextInt(6) == 0;
        ChunkQueue queue =
                fresh ? pool.create(QueueState.Kind.KIND_LANE, 0) : pool.get(ids.get(random.nextInt(ids.size())));
        Deque<ByteString> records = model.computeIfAbsent(queue.id(), unused -> new ArrayDeque<>());
        boolean adding = fresh || random.nextBoolean();
        for (int count = 1 + random.nextInt(120); count > 0 && (adding || !records.isEmpty()); count--) {
            if (adding) {
                records.add(record(random.nextLong(Long.MAX_VALUE), random.nextInt(400)));
                queue.add(records.getLast());
            } else {
                assertThat(queue.take()).isEqualTo(records.remove());
            }
        }
        model.values().removeIf(Deque::isEmpty);
    }

    @Test
    void aLongQueueIsDroppedSegmentBySegment() {
        open();
        ChunkQueue queue = pool.create(QueueState.Kind.KIND_LANE, 0);
        IntStream.range(0, 1_200).forEach(i -> queue.add(record(i, 17_000)));
        commit(false);
        IntStream.range(0, 600).forEach(i -> assertThat(queue.take()).isEqualTo(record(i, 17_000)));
        commit(false);
        assertThat(store.rowCount(StoreTable.CHUNKS)).isEqualTo(1_200 - ChunkQueue.CHUNKS_PER_SEGMENT);
    }

    @Test
    void anOverflowingPoolFlushesEarlyBucketsFirstAndSmallOnesLast() {
        open();
        List<ChunkQueue> buckets = IntStream.range(1, 5)
                .mapToObj(slot -> pool.create(QueueState.Kind.KIND_PAGE_BUCKET, slot))
                .toList();
        buckets.forEach(bucket -> bucket.add(record(0, bucket.slot() == 1 ? 100 : 7_000)));
        commit(false);
        assertThat(buckets).extracting(bucket -> bucket.tailBytes() > 0).containsExactly(true, false, true, true);
    }

    @Test
    void aFormerOwnerCanNeitherCommitNorSpoilItsSuccessorsChunks() {
        open();
        CheckpointLog formerLog = checkpointLog;
        QueuePool formerPool = pool;
        open();
        pool.create(QueueState.Kind.KIND_LANE, 0).add(record(1, 17_000));
        commit(false);

        formerPool.create(QueueState.Kind.KIND_LANE, 0).add(record(2, 17_000));
        assertThatThrownBy(() -> formerLog.commit(Checkpoint.newBuilder(), false, formerPool.flush(POOL_BYTES), 9))
                .isInstanceOf(FencedException.class);

        open();
        assertThat(checkpointLog.inboxOffset()).isZero();
        assertThat(pool.get(0).take()).isEqualTo(record(1, 17_000));
    }
}
