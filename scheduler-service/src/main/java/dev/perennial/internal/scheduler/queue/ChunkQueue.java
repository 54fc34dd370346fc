package dev.perennial.internal.scheduler.queue;

import com.google.protobuf.ByteString;
import dev.perennial.internal.proto.QueueChunk;
import dev.perennial.internal.proto.QueueState;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Iterator;

/**
 * A first-in, first-out queue of any length in bounded memory: stored chunks, of which only the first is read, and then
 * a tail that waits in the {@link QueuePool} to become a chunk. Chunks are never changed, and are deleted a whole
 * segment at a time, so the store sees no row-by-row queue.
 */
public final class ChunkQueue {
    /** With the largest chunks this makes groups of 32 MB. */
    static final int CHUNKS_PER_SEGMENT = 512;

    // What a record costs on the heap beyond its bytes.
    private static final int RECORD_OVERHEAD = 48;

    private final QueuePool pool;
    private final long id;
    private final ArrayDeque<ByteString> tail = new ArrayDeque<>(2);
    private QueueState.Kind kind;
    private long slot;
    private long firstChunk;
    private long nextChunk;
    private int taken;
    private long size;
    private long tailBytes;
    private int unjournaled;

    ChunkQueue(QueuePool pool, QueueState state) {
        this.pool = pool;
        id = state.getId();
        kind = state.getKind();
        slot = state.getSlot();
        firstChunk = state.getFirstChunk();
        nextChunk = state.getNextChunk();
        taken = state.getTaken();
        size = state.getSize();
        state.getAppendedList().forEach(this::addToTail);
    }

    public long id() {
        return id;
    }

    public long slot() {
        return slot;
    }

    public long size() {
        return size;
    }

    public boolean isEmpty() {
        return size == 0;
    }

    public void add(ByteString record) {
        addToTail(record);
        size++;
        pool.changed(this);
    }

    /** The queue must not be empty. */
    public ByteString peek() {
        return firstChunk < nextChunk ? pool.chunk(this, firstChunk, nextChunk).getRecords(taken) : tail.getFirst();
    }

    /** The queue must not be empty. Taking its last record ends it: it leaves the pool and must not be used again. */
    public ByteString take() {
        ByteString record = firstChunk < nextChunk ? takeFromChunk() : takeFromTail();
        if (--size == 0) {
            pool.remove(this);
        } else {
            pool.changed(this);
        }
        return record;
    }

    /** Drops all records unread. The queue must not be used again. */
    public void discard() {
        pool.forgetChunks(id, firstChunk);
        for (long first = firstChunk; first < nextChunk; first += CHUNKS_PER_SEGMENT - first % CHUNKS_PER_SEGMENT) {
            pool.dropSegment(id, first / CHUNKS_PER_SEGMENT);
        }
        pool.buffered(-tailBytes);
        pool.remove(this);
    }

    QueueState.Kind kind() {
        return kind;
    }

    void reassign(QueueState.Kind newKind, long newSlot) {
        kind = newKind;
        slot = newSlot;
        pool.changed(this);
    }

    long tailBytes() {
        return tailBytes;
    }

    /** Turns the front of the tail into a chunk of about the given size. */
    void cutChunk(int bytes) {
        QueueChunk.Builder chunk = QueueChunk.newBuilder();
        for (int filled = 0; filled < bytes && !tail.isEmpty(); ) {
            ByteString record = takeFromTail();
            chunk.addRecords(record);
            filled += record.size() + RECORD_OVERHEAD;
        }
        pool.store(id, nextChunk++, chunk.build());
        pool.changed(this);
    }

    /** The state for the journal: with the whole tail, or with the part that the journal lacks. */
    QueueState toState(boolean wholeTail) {
        ByteString[] appended = new ByteString[wholeTail ? tail.size() : Math.min(unjournaled, tail.size())];
        Iterator<ByteString> backwards = tail.descendingIterator();
        for (int i = appended.length - 1; i >= 0; i--) {
            appended[i] = backwards.next();
        }
        return QueueState.newBuilder()
                .setId(id)
                .setKind(kind)
                .setSlot(slot)
                .setFirstChunk(firstChunk)
                .setNextChunk(nextChunk)
                .setTaken(taken)
                .setSize(size)
                .setTailSize(tail.size())
                .addAllAppended(Arrays.asList(appended))
                .build();
    }

    void markJournaled() {
        unjournaled = 0;
    }

    private ByteString takeFromChunk() {
        QueueChunk chunk = pool.chunk(this, firstChunk, nextChunk);
        ByteString record = chunk.getRecords(taken++);
        if (taken == chunk.getRecordsCount()) {
            long segment = firstChunk / CHUNKS_PER_SEGMENT;
            pool.forgetChunk(id, firstChunk++);
            taken = 0;
            if (firstChunk == nextChunk) {
                // Skips the rest of the segment, so that it can go now.
                nextChunk = (segment + 1) * CHUNKS_PER_SEGMENT;
                firstChunk = nextChunk;
            }
            if (firstChunk % CHUNKS_PER_SEGMENT == 0) {
                pool.dropSegment(id, segment);
            }
        }
        return record;
    }

    private void addToTail(ByteString record) {
        tail.addLast(record);
        unjournaled++;
        resize(record.size() + RECORD_OVERHEAD);
    }

    private ByteString takeFromTail() {
        ByteString record = tail.removeFirst();
        resize(-record.size() - RECORD_OVERHEAD);
        return record;
    }

    private void resize(int bytes) {
        tailBytes += bytes;
        pool.buffered(bytes);
    }
}
