package dev.perennial.internal.bus;

import com.google.protobuf.ByteString;
import dev.perennial.internal.store.Key;
import dev.perennial.internal.store.Row;
import dev.perennial.internal.store.Store;
import dev.perennial.internal.store.Table;
import dev.perennial.internal.store.Write;
import java.util.ArrayList;
import java.util.List;

/**
 * A topic of one partition in the store. Messages lie in groups of 1024 offsets, so that trimming drops whole groups.
 * The end offset is a row of its own, written together with the messages, so trimming never leads to a reused offset.
 */
final class StoredLog implements LocalTopic<ByteString> {
    private static final int SEGMENT = 1024;

    private final Store store;
    private final Topic<?> topic;
    private final Key endKey;
    private final Key committedKey;
    private volatile long end;
    private volatile long committed;
    private volatile Runnable listener = () -> {};

    StoredLog(Store store, Topic<?> topic) {
        this.store = store;
        this.topic = topic;
        this.endKey = Key.of(Table.LOGS, topic.name(), "end");
        this.committedKey = Key.of(Table.LOGS, topic.name(), "committed");
        this.committed = offsetAt(committedKey);
        this.end = offsetAt(endKey);
    }

    private long offsetAt(Key key) {
        return store.get(key).map(StoredLog::number).orElse(0L);
    }

    private static long number(ByteString bytes) {
        return bytes.asReadOnlyByteBuffer().getLong();
    }

    /** Called by one thread at a time. */
    void append(List<ByteString> messages) {
        List<Write> writes = new ArrayList<>(messages.size() + 1);
        long next = end;
        for (ByteString message : messages) {
            writes.add(new Write.Put(keyOf(next++), message, 1));
        }
        writes.add(new Write.Put(endKey, Key.numbers(next), next));
        store.write(writes);
        end = next;
        listener.run();
    }

    private Key keyOf(long offset) {
        return new Key(Table.LOGS, segment(offset / SEGMENT), Key.numbers(offset));
    }

    private ByteString segment(long number) {
        return ByteString.copyFromUtf8(topic.name() + "/").concat(Key.numbers(number));
    }

    @Override
    public int partitions() {
        return 1;
    }

    @Override
    public List<Delivery<ByteString>> read(int partition, long offset, int limit) {
        List<Delivery<ByteString>> found = new ArrayList<>();
        long next = Math.max(offset, topic.isTrimmed() ? committed : 0);
        long stop = end;
        while (next < stop && found.size() < limit) {
            for (Row row : store.scan(keyOf(next), (int) Math.min(limit - found.size(), stop - next))) {
                found.add(new Delivery<>(0, number(row.row()), row.value()));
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
        List<Write> writes = new ArrayList<>();
        writes.add(new Write.Put(committedKey, Key.numbers(next), next));
        for (long done = committed / SEGMENT; topic.isTrimmed() && done < next / SEGMENT; done++) {
            writes.add(new Write.DropGroup(Table.LOGS, segment(done), 2));
        }
        store.write(writes);
        committed = next;
    }

    @Override
    public void onGrowth(Runnable listener) {
        this.listener = listener;
    }
}
