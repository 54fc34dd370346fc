package dev.perennial.internal.scheduler;

import com.google.protobuf.ByteString;
import dev.perennial.internal.store.Key;
import dev.perennial.internal.store.MemoryStore;
import dev.perennial.internal.store.Row;
import dev.perennial.internal.store.Store;
import dev.perennial.internal.store.Table;
import dev.perennial.internal.store.Write;
import java.util.Collection;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Counts the rows read from and written to each table. */
public final class CountingStore implements Store {
    public final MemoryStore rows = new MemoryStore();
    public final Map<Table, Integer> reads = new EnumMap<>(Table.class);
    public final Map<Table, Integer> writes = new EnumMap<>(Table.class);

    public void reset() {
        reads.clear();
        writes.clear();
    }

    @Override
    public void write(List<? extends Write> changes) {
        changes.forEach(change -> writes.merge(
                change instanceof Write.Put put ? put.key().table() : ((Write.DropGroup) change).table(),
                1,
                Integer::sum));
        rows.write(changes);
    }

    @Override
    public Map<Key, ByteString> getAll(Collection<Key> keys) {
        keys.forEach(this::countRead);
        return rows.getAll(keys);
    }

    @Override
    public List<Row> scan(Key from, int limit) {
        countRead(from);
        return rows.scan(from, limit);
    }

    @Override
    public List<Row> scanBack(Key from, int limit) {
        countRead(from);
        return rows.scanBack(from, limit);
    }

    @Override
    public Optional<ByteString> getSettled(Key key) {
        countRead(key);
        return rows.getSettled(key);
    }

    @Override
    public boolean compareAndSet(Key key, ByteString expected, ByteString value) {
        return rows.compareAndSet(key, expected, value);
    }

    @Override
    public void close() {}

    private void countRead(Key key) {
        reads.merge(key.table(), 1, Integer::sum);
    }
}
