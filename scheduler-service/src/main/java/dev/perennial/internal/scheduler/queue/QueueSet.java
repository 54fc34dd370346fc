package dev.perennial.internal.scheduler.queue;

import com.google.protobuf.ByteString;
import dev.perennial.internal.proto.QueueState;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The queues of one kind, by their slot. Each is made when it gets a record. */
public final class QueueSet {
    private final QueuePool pool;
    private final QueueState.Kind kind;
    private final Map<Integer, ChunkQueue> queues = new HashMap<>();

    public QueueSet(QueuePool pool, QueueState.Kind kind) {
        this.pool = pool;
        this.kind = kind;
        pool.ofKind(kind).forEach(queue -> queues.put((int) queue.slot(), queue));
    }

    public void add(int slot, ByteString record) {
        queues.computeIfAbsent(slot, unused -> pool.create(kind, slot)).add(record);
    }

    public long size(int slot) {
        ChunkQueue queue = queues.get(slot);
        return queue == null ? 0 : queue.size();
    }

    public List<ByteString> take(int slot, long max) {
        List<ByteString> records = new ArrayList<>();
        ChunkQueue queue = queues.get(slot);
        while (queue != null && records.size() < max) {
            records.add(queue.take());
            if (queue.isEmpty()) {
                queues.remove(slot);
                break;
            }
        }
        return records;
    }

    public void discard(int slot) {
        ChunkQueue queue = queues.remove(slot);
        if (queue != null) {
            queue.discard();
        }
    }
}
