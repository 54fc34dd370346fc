package dev.perennial.internal.store.rocksdb;

import com.google.protobuf.ByteString;
import dev.perennial.internal.core.UnavailableException;
import dev.perennial.internal.store.RowKey;
import dev.perennial.internal.store.RowStore;
import dev.perennial.internal.store.StoreWrite;
import dev.perennial.internal.store.StoredRow;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.locks.LockSupport;
import java.util.concurrent.locks.ReadWriteLock;
import java.util.concurrent.locks.ReentrantReadWriteLock;
import org.jspecify.annotations.Nullable;
import org.rocksdb.RocksDBException;
import org.rocksdb.Status;

/**
 * The embedded store. Every write reaches the operating system's copy of the write-ahead log before it returns, and
 * {@link #compareAndSet} syncs that log. One process owns the store; any number of others may open it as secondaries to
 * read.
 */
public final class RocksStore implements RowStore {
    private static final long CATCH_UP_NANOS = Duration.ofMillis(50).toNanos();
    private static final long REOPEN_NANOS = Duration.ofSeconds(1).toNanos();
    private static final int CATCH_UP_ATTEMPTS = 10;

    private interface Operation<T> {
        T on(RocksDatabase database) throws RocksDBException;
    }

    private final Path directory;
    private final boolean owner;
    private final Object conditionalWrites = new Object();

    // Operations hold the read lock, because using a closed native handle would crash the JVM.
    private final ReadWriteLock handle = new ReentrantReadWriteLock();
    private @Nullable RocksDatabase database;
    private Set<String> followedLogs = Set.of();
    private boolean closed;
    private volatile long refreshedAt = System.nanoTime();
    private volatile @Nullable RocksDBException failure;

    private RocksStore(Path directory, boolean owner) {
        RocksLibrary.load();
        this.directory = directory;
        this.owner = owner;
    }

    /** Opens the store for reading and writing, and creates it if need be. */
    public static RocksStore open(Path directory) {
        RocksStore store = new RocksStore(directory, true);
        try {
            store.reopen();
        } catch (RocksDBException e) {
            throw store.unavailable(e);
        }
        return store;
    }

    /** Opens the store for reading, at most 50 ms behind its owner. One that does not exist yet reads as empty. */
    public static RocksStore openSecondary(Path directory) {
        RocksStore store = new RocksStore(directory, false);
        store.catchUpWithOwner();
        return store;
    }

    @Override
    public void write(List<? extends StoreWrite> writes) {
        change(writes, false);
    }

    @Override
    public Map<RowKey, ByteString> getAll(Collection<RowKey> keys) {
        return run(db -> db.getAll(keys), Map.of());
    }

    @Override
    public List<StoredRow> scan(RowKey from, int limit) {
        return run(db -> db.scan(from, true, limit), List.of());
    }

    @Override
    public List<StoredRow> scanBack(RowKey from, int limit) {
        return run(db -> db.scan(from, false, limit), List.of());
    }

    @Override
    public Optional<ByteString> getSerial(RowKey key) {
        // A write that failed may be in the log all the same, which only reopening shows.
        refreshIfDue();
        requireNoFailure();
        return get(key);
    }

    @Override
    public boolean compareAndSet(RowKey key, @Nullable ByteString expected, ByteString value) {
        synchronized (conditionalWrites) {
            if (!getSerial(key).equals(Optional.ofNullable(expected))) {
                return false;
            }
            change(List.of(new StoreWrite.Put(key, value, 1)), true);
            return true;
        }
    }

    private void change(List<? extends StoreWrite> writes, boolean sync) {
        if (!owner) {
            throw new IllegalStateException("a secondary cannot write to " + directory);
        }
        Operation<Boolean> write = db -> {
            requireNoFailure();
            try {
                db.write(writes, sync);
                return true;
            } catch (RocksDBException e) {
                failure = e;
                throw e;
            }
        };
        run(write, false);
    }

    private <T> T run(Operation<T> operation, T ifNotCreated) {
        refreshIfDue();
        handle.readLock().lock();
        try {
            if (closed) {
                throw new UnavailableException("the store in " + directory + " is closed");
            }
            if (database == null) {
                requireNoFailure();
                return ifNotCreated;
            }
            return operation.on(database);
        } catch (RocksDBException e) {
            throw unavailable(e);
        } finally {
            handle.readLock().unlock();
        }
    }

    private boolean refreshDue() {
        return owner
                ? failure != null && System.nanoTime() - refreshedAt > REOPEN_NANOS
                : System.nanoTime() - refreshedAt > CATCH_UP_NANOS;
    }

    private void refreshIfDue() {
        if (!refreshDue()) {
            return;
        }
        handle.writeLock().lock();
        try {
            if (closed || !refreshDue()) {
                return;
            }
            if (owner) {
                recover();
            } else {
                catchUpWithOwner();
            }
            refreshedAt = System.nanoTime();
        } finally {
            handle.writeLock().unlock();
        }
    }

    /** After a failed write RocksDB refuses all others. Reopening cures that, once there is room to flush the log. */
    private void recover() {
        if (directory.toFile().getUsableSpace() >= RocksTuning.WAL_BYTES) {
            try {
                reopen();
            } catch (RocksDBException e) {
                failure = e;
            }
        }
    }

    /**
     * A secondary instance never reads the rest of a log that the owner has flushed and deleted, and the part that it
     * did read can then hide newer values. So it starts afresh whenever a log has gone.
     */
    private void catchUpWithOwner() {
        for (int attempt = 0; attempt < CATCH_UP_ATTEMPTS; attempt++) {
            Set<String> logs = logs();
            if (logs.isEmpty() && database == null && !Files.exists(directory.resolve("CURRENT"))) {
                return;
            }
            try {
                if (database != null && failure == null && logs.containsAll(followedLogs)) {
                    database.catchUp();
                } else {
                    reopen();
                }
                followedLogs = logs;
                if (logs().containsAll(logs)) {
                    return;
                }
            } catch (RocksDBException e) {
                // Usually the owner replaced a file between our reading its name and opening it.
                failure = e;
                LockSupport.parkNanos(CATCH_UP_NANOS);
            }
        }
        requireNoFailure();
    }

    private Set<String> logs() {
        String[] names = directory.toFile().list((parent, name) -> name.endsWith(".log"));
        return names == null ? Set.of() : Set.copyOf(Arrays.asList(names));
    }

    private void reopen() throws RocksDBException {
        release();
        database = new RocksDatabase(directory, owner);
        failure = null;
    }

    private void release() {
        if (database != null) {
            database.close();
            database = null;
        }
    }

    private void requireNoFailure() {
        RocksDBException cause = failure;
        if (cause != null) {
            throw unavailable(cause);
        }
    }

    private UnavailableException unavailable(RocksDBException e) {
        boolean full = e.getStatus() != null && e.getStatus().getSubCode() == Status.SubCode.NoSpace;
        return new UnavailableException(
                full
                        ? "the disk that holds " + directory + " is full"
                        : "cannot use the store in " + directory + ": " + e.getMessage(),
                e);
    }

    @Override
    public void close() {
        handle.writeLock().lock();
        try {
            closed = true;
            release();
        } finally {
            handle.writeLock().unlock();
        }
    }
}
