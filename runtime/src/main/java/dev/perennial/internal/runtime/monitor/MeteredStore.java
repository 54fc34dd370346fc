package dev.perennial.internal.runtime.monitor;

import com.google.protobuf.ByteString;
import dev.perennial.internal.core.UnavailableException;
import dev.perennial.internal.store.RowKey;
import dev.perennial.internal.store.RowStore;
import dev.perennial.internal.store.StoreWrite;
import dev.perennial.internal.store.StoredRow;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Times the requests to a store. */
final class MeteredStore implements RowStore {
    private final RowStore store;
    private final ProcessCounters counters;

    MeteredStore(RowStore store, ProcessCounters counters) {
        this.store = store;
        this.counters = counters;
    }

    @Override
    public void write(List<? extends StoreWrite> writes) {
        timed(counters.storeWrites, () -> {
            store.write(writes);
            return true;
        });
    }

    @Override
    public Map<RowKey, ByteString> getAll(Collection<RowKey> keys) {
        return timed(counters.storeReads, () -> store.getAll(keys));
    }

    @Override
    public Optional<ByteString> get(RowKey key) {
        return timed(counters.storeReads, () -> store.get(key));
    }

    @Override
    public List<StoredRow> scan(RowKey from, int limit) {
        return timed(counters.storeReads, () -> store.scan(from, limit));
    }

    @Override
    public List<StoredRow> scanBack(RowKey from, int limit) {
        return timed(counters.storeReads, () -> store.scanBack(from, limit));
    }

    @Override
    public Optional<ByteString> getSerial(RowKey key) {
        return timed(counters.storeReads, () -> store.getSerial(key));
    }

    @Override
    public boolean compareAndSet(RowKey key, @Nullable ByteString expected, ByteString value) {
        return timed(counters.storeCommits, () -> store.compareAndSet(key, expected, value));
    }

    private <T> T timed(ProcessCounters.Timing timing, Supplier<T> request) {
        long start = System.nanoTime();
        try {
            return request.get();
        } catch (UnavailableException e) {
            counters.storeFailures.increment();
            throw e;
        } finally {
            timing.add(System.nanoTime() - start);
        }
    }

    @Override
    public void close() {
        store.close();
    }
}
