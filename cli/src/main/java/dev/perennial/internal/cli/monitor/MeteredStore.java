package dev.perennial.internal.cli.monitor;

import com.google.protobuf.ByteString;
import dev.perennial.internal.core.UnavailableException;
import dev.perennial.internal.store.Key;
import dev.perennial.internal.store.Row;
import dev.perennial.internal.store.Store;
import dev.perennial.internal.store.Write;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Times the requests to a store. */
final class MeteredStore implements Store {
    private final Store store;
    private final Tally tally;

    MeteredStore(Store store, Tally tally) {
        this.store = store;
        this.tally = tally;
    }

    @Override
    public void write(List<? extends Write> writes) {
        timed(tally.storeWrites, () -> {
            store.write(writes);
            return true;
        });
    }

    @Override
    public Map<Key, ByteString> getAll(Collection<Key> keys) {
        return timed(tally.storeReads, () -> store.getAll(keys));
    }

    @Override
    public Optional<ByteString> get(Key key) {
        return timed(tally.storeReads, () -> store.get(key));
    }

    @Override
    public List<Row> scan(Key from, int limit) {
        return timed(tally.storeReads, () -> store.scan(from, limit));
    }

    @Override
    public List<Row> scanBack(Key from, int limit) {
        return timed(tally.storeReads, () -> store.scanBack(from, limit));
    }

    @Override
    public Optional<ByteString> getSettled(Key key) {
        return timed(tally.storeReads, () -> store.getSettled(key));
    }

    @Override
    public boolean compareAndSet(Key key, @Nullable ByteString expected, ByteString value) {
        return timed(tally.storeCommits, () -> store.compareAndSet(key, expected, value));
    }

    private <T> T timed(Tally.Timing timing, Supplier<T> request) {
        long start = System.nanoTime();
        try {
            return request.get();
        } catch (UnavailableException e) {
            tally.storeFailures.increment();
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
