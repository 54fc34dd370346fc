package dev.perennial.internal.store;

import com.google.protobuf.ByteString;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Groups of ordered rows. Safe for use by several threads. Every method throws {@link
 * dev.perennial.internal.core.UnavailableException} when the store cannot answer.
 */
public interface RowStore extends AutoCloseable {
    /**
     * Returns once all changes are readable and would survive the death of any one process. They survive a loss of
     * power no later than any write or {@link #compareAndSet} that follows. If it throws, any of them may have happened.
     */
    void write(List<? extends StoreWrite> writes);

    /** Returns the values of those keys that have one. */
    Map<RowKey, ByteString> getAll(Collection<RowKey> keys);

    default Optional<ByteString> get(RowKey key) {
        return Optional.ofNullable(getAll(List.of(key)).get(key));
    }

    /** Returns up to {@code limit} rows of the key's group, from its row (inclusive) upwards. */
    List<StoredRow> scan(RowKey from, int limit);

    /** Returns up to {@code limit} rows of the key's group, from its row (inclusive) downwards. */
    List<StoredRow> scanBack(RowKey from, int limit);

    /**
     * Reads a row that is written by {@link #compareAndSet}, first completing any such write whose result is unknown.
     */
    Optional<ByteString> getSerial(RowKey key);

    /**
     * Sets a row if it holds {@code expected} (null: if there is none), atomically and durably. Such a row is never
     * changed by {@link #write}.
     */
    boolean compareAndSet(RowKey key, @Nullable ByteString expected, ByteString value);

    @Override
    void close();
}
