package dev.perennial.internal.scheduler;

import com.google.protobuf.ByteString;
import dev.perennial.internal.store.MemoryStore;
import dev.perennial.internal.store.RowKey;
import dev.perennial.internal.store.RowStore;
import dev.perennial.internal.store.StoreTable;
import dev.perennial.internal.store.StoreWrite;
import dev.perennial.internal.store.StoredRow;
import java.util.Collection;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Counts the rows read from and written to each table. */
public final class CountingStore implements RowStore {
    public final MemoryStore rows = new MemoryStore();
    public final Map<StoreTable, Integer> reads = new EnumMap<>(StoreTable.class);
    public final Map<StoreTable, Integer> writes = new EnumMap<>(StoreTable.class);

    public void reset() {
        reads.clear();
        writes.clear();
    }

    @Override
    public void write(List<? extends StoreWrite> changes) {
        changes.forEach(change -> writes.merge(
                change instanceof StoreWrite.Put put ? put.key().table() : ((StoreWrite.DropGroup) change).table(),
                1,
                Integer::sum));
        rows.write(changes);
    }

    @Override
    public Map<RowKey, ByteString> getAll(Collection<RowKey> keys) {
        keys.forEach(this::countRead);
        return rows.getAll(keys);
    }

    @Override
    public List<StoredRow> scan(RowKey from, int limit) {
        countRead(from);
        return rows.scan(from, limit);
    }

    @Override
    public List<StoredRow> scanBack(RowKey from, int limit) {
        countRead(from);
        return rows.scanBack(from, limit);
    }

    @Override
    public Optional<ByteString> getSerial(RowKey key) {
        countRead(key);
        return rows.getSerial(key);
    }

    @Override
    public boolean compareAndSet(RowKey key, ByteString expected, ByteString value) {
        return rows.compareAndSet(key, expected, value);
    }

    @Override
    public void close() {}

    private void countRead(RowKey key) {
        reads.merge(key.table(), 1, Integer::sum);
    }
}
