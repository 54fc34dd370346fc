package dev.perennial.internal.bus.embedded;

import com.google.protobuf.ByteString;
import dev.perennial.internal.bus.MessageDelivery;
import dev.perennial.internal.bus.Topic;
import dev.perennial.internal.store.RowKey;
import dev.perennial.internal.store.RowStore;
import dev.perennial.internal.store.StoreTable;
import dev.perennial.internal.store.StoreWrite;
import dev.perennial.internal.store.StoredRow;
import java.util.ArrayList;
import java.util.List;

/**
 * A topic of one partition in the store. Messages lie in groups of 1024 offsets, so that trimming drops whole groups.
 * The end offset is a row of its own, written together with the messages, so trimming never leads to a reused offset.
 */
final class StoredLog implements LocalTopic<ByteString> {
    private static final int SEGMENT = 1024;

    private final RowStore store;
    private final Topic<?> topic;
    private final RowKey endKey;
    private final RowKey committedKey;
    private volatile long end;
    private volatile long committed;
    private volatile Runnable listener = () -> {};

    StoredLog(RowStore store, Topic<?> topic) {
        this.store = store;
        this.topic = topic;
        this.endKey = RowKey.of(StoreTable.LOGS, topic.name(), "end");
        this.committedKey = RowKey.of(StoreTable.LOGS, topic.name(), "committed");
        this.committed = offsetAt(committedKey);
        this.end = offsetAt(endKey);
    }

    private long offsetAt(RowKey key) {
        return store.get(key).map(StoredLog::number).orElse(0L);
    }

    private static long number(ByteString bytes) {
        return bytes.asReadOnlyByteBuffer().getLong();
    }

    /** Called by one thread at a time. */
    void append(List<ByteString> messages) {
        List<StoreWrite> writes = new ArrayList<>(messages.size() + 1);
        long next = end;
        for (ByteString message : messages) {
            writes.add(new StoreWrite.Put(keyOf(next++), message, 1));
        }
        writes.add(new StoreWrite.Put(endKey, RowKey.numbers(next), next));
        store.write(writes);
        end = next;
        listener.run();
    }

    void replace(long offset, ByteString message) {
        store.write(List.of(new StoreWrite.Put(keyOf(offset), message, 2)));
    }

    private RowKey keyOf(long offset) {
        return new RowKey(StoreTable.LOGS, segment(offset / SEGMENT), RowKey.numbers(offset));
    }

    private ByteString segment(long number) {
        return ByteString.copyFromUtf8(topic.name() + "/").concat(RowKey.numbers(number));
    }

    @Override
    public int partitions() {
        return 1;
    }

    @Override
    public List<MessageDelivery<ByteString>> read(int partition, long offset, int limit) {
        List<MessageDelivery<ByteString>> found = new ArrayList<>();
        long next = Math.max(offset, topic.isTrimmed() ? committed : 0);
        long stop = end;
        while (next < stop && found.size() < limit) {
            for (StoredRow row : store.scan(keyOf(next), (int) Math.min(limit - found.size(), stop - next))) {
                found.add(new MessageDelivery<>(0, number(row.row()), row.value()));
            }
            next = (next / SEGMENT + 1) * SEGMENT;
        }
        return found;
    }

    @Override
    public long end(int partition) {
        return end;
    }

    @Override
    public long committed(int partition) {
        return committed;
    }

    @Override
    public synchronized void commit(int partition, long nextOffset) {
        long next = Math.min(nextOffset, end);
        if (next <= committed) {
            return;
        }
        List<StoreWrite> writes = new ArrayList<>();
        writes.add(new StoreWrite.Put(committedKey, RowKey.numbers(next), next));
        for (long done = committed / SEGMENT; topic.isTrimmed() && done < next / SEGMENT; done++) {
            writes.add(new StoreWrite.DropGroup(StoreTable.LOGS, segment(done), 2));
        }
        store.write(writes);
        committed = next;
    }

    @Override
    public void onAppend(Runnable listener) {
        this.listener = listener;
    }
}
