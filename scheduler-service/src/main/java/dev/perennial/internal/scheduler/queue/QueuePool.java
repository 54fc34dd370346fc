package dev.perennial.internal.scheduler.queue;

import static java.util.Objects.requireNonNull;

import com.google.protobuf.ByteString;
import dev.perennial.internal.proto.Checkpoint;
import dev.perennial.internal.proto.QueueChunk;
import dev.perennial.internal.proto.QueueState;
import dev.perennial.internal.scheduler.checkpoint.CheckpointLog;
import dev.perennial.internal.scheduler.checkpoint.DirtyTrackingMap;
import dev.perennial.internal.scheduler.checkpoint.PendingEffects;
import dev.perennial.internal.scheduler.checkpoint.RecoveredState;
import dev.perennial.internal.store.RecordDecoder;
import dev.perennial.internal.store.RowKey;
import dev.perennial.internal.store.StoreTable;
import java.util.Comparator;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.LongStream;

/**
 * All queues of a partition, and the one bounded pool that their write buffers (tails) grow in. The journal keeps the
 * tails safe, so they can wait until they make large chunks.
 */
public final class QueuePool {
    private static final int BUCKET_CHUNK_BYTES = 64 << 10;
    // Thousands of site queues are read at once, each holding its first chunk in memory.
    private static final int SITE_CHUNK_BYTES = 16 << 10;
    private static final int READ_AHEAD = 16;
    private static final int SMALL_TAIL_BYTES = 4 << 10;
    private static final Comparator<ChunkQueue> FLUSH_ORDER = Comparator.<ChunkQueue, Boolean>comparing(
                    queue -> queue.tailBytes() < SMALL_TAIL_BYTES)
            .thenComparingLong(queue -> queue.tailBytes() < SMALL_TAIL_BYTES ? -queue.tailBytes() : queue.slot());

    private record ChunkId(long queue, long index) {}

    private final CheckpointLog checkpointLog;
    private final PendingEffects effects;
    private final DirtyTrackingMap<Long, ChunkQueue> queues = new DirtyTrackingMap<>();
    private final Map<ChunkId, QueueChunk> heads = new LinkedHashMap<>(16, 0.75f, true);
    private Map<RowKey, ByteString> newChunks = new LinkedHashMap<>();
    private long nextId;
    private long bufferedBytes;
    private long headBytes;

    public QueuePool(CheckpointLog checkpointLog, PendingEffects effects, RecoveredState recovered) {
        this.checkpointLog = checkpointLog;
        this.effects = effects;
        nextId = recovered.partition().getNextQueueId();
        for (QueueState state : recovered.queues()) {
            ChunkQueue queue = new ChunkQueue(this, state);
            queue.markJournaled();
            queues.restore(state.getId(), queue);
        }
    }

    /** The caller adds a record at once: no queue is ever empty. */
    public ChunkQueue create(QueueState.Kind kind, long slot) {
        return unpark(QueueState.newBuilder()
                .setId(nextId++)
                .setKind(kind)
                .setSlot(slot)
                .build());
    }

    public ChunkQueue get(long id) {
        return requireNonNull(queues.get(id));
    }

    public List<ChunkQueue> ofKind(QueueState.Kind kind) {
        return queues.values().stream().filter(queue -> queue.kind() == kind).toList();
    }

    /** Takes a queue out of memory. The caller stores what is returned. */
    public QueueState park(ChunkQueue queue) {
        remove(queue);
        buffered(-queue.tailBytes());
        return queue.toState(true);
    }

    public ChunkQueue unpark(QueueState state) {
        ChunkQueue queue = new ChunkQueue(this, state);
        changed(queue);
        return queue;
    }

    /**
     * Cuts the chunks that are full and, if the pool has overflowed, flushes buffers in time order with the small ones
     * last. The chunks must be committed before any queue is read again.
     */
    public Map<RowKey, ByteString> flush(long poolBytes) {
        for (ChunkQueue queue : List.copyOf(queues.changed())) {
            while (queue.tailBytes() >= chunkBytes(queue)) {
                queue.cutChunk(chunkBytes(queue));
            }
        }
        if (bufferedBytes > poolBytes) {
            Iterator<ChunkQueue> next =
                    queues.values().stream().sorted(FLUSH_ORDER).toList().iterator();
            while (bufferedBytes > poolBytes * 3 / 4) {
                ChunkQueue queue = next.next();
                queue.cutChunk(chunkBytes(queue));
            }
        }
        for (Iterator<QueueChunk> oldest = heads.values().iterator(); headBytes > poolBytes; oldest.remove()) {
            headBytes -= oldest.next().getSerializedSize();
        }
        Map<RowKey, ByteString> chunks = newChunks;
        newChunks = new LinkedHashMap<>();
        return chunks;
    }

    public boolean hasChanges() {
        return queues.hasChanges();
    }

    public void saveTo(Checkpoint.Builder checkpoint, boolean snapshot) {
        queues.drain(snapshot, checkpoint::addRemovedQueues, queue -> {
            checkpoint.addQueues(queue.toState(snapshot));
            queue.markJournaled();
        });
        checkpoint.getPartitionBuilder().setNextQueueId(nextId);
    }

    public long bufferedBytes() {
        return bufferedBytes;
    }

    void changed(ChunkQueue queue) {
        queues.put(queue.id(), queue);
    }

    void remove(ChunkQueue queue) {
        queues.remove(queue.id());
    }

    void buffered(long bytes) {
        bufferedBytes += bytes;
    }

    void store(long queue, long index, QueueChunk chunk) {
        newChunks.put(keyOf(queue, index), chunk.toByteString());
    }

    /** A bucket is read to its end at once, so some of the chunks up to {@code end} are read along with this one. */
    QueueChunk chunk(ChunkQueue queue, long index, long end) {
        QueueChunk held = heads.get(new ChunkId(queue.id(), index));
        if (held != null) {
            return held;
        }
        long last = queue.kind() == QueueState.Kind.KIND_LANE ? index + 1 : Math.min(end, index + READ_AHEAD);
        List<Long> wanted = LongStream.range(index, last)
                .filter(next -> !heads.containsKey(new ChunkId(queue.id(), next)))
                .boxed()
                .toList();
        Iterator<ByteString> rows = checkpointLog
                .committedRows(
                        wanted.stream().map(next -> keyOf(queue.id(), next)).toList())
                .iterator();
        for (long next : wanted) {
            QueueChunk chunk = RecordDecoder.parse(QueueChunk.parser(), rows.next());
            heads.put(new ChunkId(queue.id(), next), chunk);
            headBytes += chunk.getSerializedSize();
        }
        return requireNonNull(heads.get(new ChunkId(queue.id(), index)));
    }

    void forgetChunk(long queue, long index) {
        headBytes -= requireNonNull(heads.remove(new ChunkId(queue, index))).getSerializedSize();
    }

    void forgetChunks(long queue, long first) {
        for (long index = first; index < first + READ_AHEAD; index++) {
            if (heads.containsKey(new ChunkId(queue, index))) {
                forgetChunk(queue, index);
            }
        }
    }

    void dropSegment(long queue, long segment) {
        effects.dropGroup(StoreTable.CHUNKS, groupOf(queue, segment));
    }

    private static int chunkBytes(ChunkQueue queue) {
        return queue.kind() == QueueState.Kind.KIND_LANE ? SITE_CHUNK_BYTES : BUCKET_CHUNK_BYTES;
    }

    private RowKey keyOf(long queue, long index) {
        return new RowKey(
                StoreTable.CHUNKS, groupOf(queue, index / ChunkQueue.CHUNKS_PER_SEGMENT), RowKey.numbers(index));
    }

    private ByteString groupOf(long queue, long segment) {
        return RowKey.numbers(checkpointLog.partition(), queue, segment);
    }
}
