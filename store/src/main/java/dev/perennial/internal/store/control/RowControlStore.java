package dev.perennial.internal.store.control;

import com.google.protobuf.ByteString;
import dev.perennial.internal.store.RowKey;
import dev.perennial.internal.store.RowStore;
import dev.perennial.internal.store.StoreTable;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** A cluster's control records, as rows of the store that all its processes share. */
public record RowControlStore(RowStore rows) implements ControlStore {
    @Override
    public Optional<ByteString> get(String group, String name) {
        return rows.get(keyOf(group, ControlStore.checked(name)));
    }

    @Override
    public SortedMap<String, ByteString> list(String group, String from, int limit) {
        SortedMap<String, ByteString> records = new TreeMap<>();
        // Every name sorts at or after "0".
        rows.scan(keyOf(group, from.isEmpty() ? "0" : from), limit)
                .forEach(row -> records.put(row.row().toStringUtf8(), row.value()));
        return records;
    }

    @Override
    public boolean compareAndSet(String group, String name, @Nullable ByteString expected, ByteString value) {
        return rows.compareAndSet(keyOf(group, ControlStore.checked(name)), expected, value);
    }

    private static RowKey keyOf(String group, String name) {
        return RowKey.of(StoreTable.META, "control " + ControlStore.checked(group), name);
    }
}
