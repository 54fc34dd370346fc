package dev.perennial.internal.store;

import com.google.protobuf.ByteString;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** A store in the heap that resolves writes by version exactly as Cassandra does. For simulations and tests. */
public final class MemoryStore implements RowStore {
    private record GroupId(StoreTable table, ByteString group) {}

    private record Cell(ByteString value, long version) {}

    private static final class Group {
        final NavigableMap<ByteString, Cell> rows = new TreeMap<>(ByteString.unsignedLexicographicalComparator());
        long droppedAt;
        final List<StoreWrite.DropRows> droppedRows = new ArrayList<>();
    }

    private final Map<GroupId, Group> groups = new HashMap<>();

    @Override
    public synchronized void write(List<? extends StoreWrite> writes) {
        for (StoreWrite write : writes) {
            if (write instanceof StoreWrite.Put put) {
                put(put);
            } else if (write instanceof StoreWrite.DropGroup drop) {
                Group group = group(drop.table(), drop.group());
                group.droppedAt = Math.max(group.droppedAt, drop.version());
                group.rows.values().removeIf(cell -> cell.version() <= drop.version());
            } else if (write instanceof StoreWrite.DropRows drop) {
                Group group = group(drop.first().table(), drop.first().group());
                group.droppedRows.add(drop);
                group.rows
                        .entrySet()
                        .removeIf(
                                row -> covers(drop, row.getKey(), row.getValue().version()));
            }
        }
    }

    private void put(StoreWrite.Put put) {
        Group group = group(put.key().table(), put.key().group());
        // At equal versions a drop wins.
        if (put.version() > group.droppedAt
                && group.droppedRows.stream()
                        .noneMatch(drop -> covers(drop, put.key().row(), put.version()))) {
            group.rows.merge(put.key().row(), new Cell(put.value(), put.version()), MemoryStore::winner);
        }
    }

    private static boolean covers(StoreWrite.DropRows drop, ByteString row, long version) {
        Comparator<ByteString> order = ByteString.unsignedLexicographicalComparator();
        return version <= drop.version()
                && order.compare(drop.first().row(), row) <= 0
                && order.compare(row, drop.last()) <= 0;
    }

    private static Cell winner(Cell a, Cell b) {
        int order = a.version() == b.version()
                ? ByteString.unsignedLexicographicalComparator().compare(a.value(), b.value())
                : Long.compare(a.version(), b.version());
        return order >= 0 ? a : b;
    }

    @Override
    public synchronized Map<RowKey, ByteString> getAll(Collection<RowKey> keys) {
        Map<RowKey, ByteString> found = new LinkedHashMap<>();
        for (RowKey key : keys) {
            Cell cell = rows(key).get(key.row());
            if (cell != null) {
                found.put(key, cell.value());
            }
        }
        return found;
    }

    @Override
    public synchronized List<StoredRow> scan(RowKey from, int limit) {
        return first(rows(from).tailMap(from.row(), true), limit);
    }

    @Override
    public synchronized List<StoredRow> scanBack(RowKey from, int limit) {
        return first(rows(from).headMap(from.row(), true).descendingMap(), limit);
    }

    @Override
    public Optional<ByteString> getSerial(RowKey key) {
        return get(key);
    }

    @Override
    public synchronized boolean compareAndSet(RowKey key, @Nullable ByteString expected, ByteString value) {
        if (!get(key).equals(Optional.ofNullable(expected))) {
            return false;
        }
        group(key.table(), key.group()).rows.put(key.row(), new Cell(value, Long.MAX_VALUE));
        return true;
    }

    /** How many rows a table holds, for checks that nothing is left behind. */
    public synchronized long rowCount(StoreTable table) {
        return groups.entrySet().stream()
                .filter(group -> group.getKey().table() == table)
                .mapToLong(group -> group.getValue().rows.size())
                .sum();
    }

    /** The rows stay, so that one instance can outlive the processes of a simulation. */
    @Override
    public void close() {}

    private Group group(StoreTable table, ByteString group) {
        return groups.computeIfAbsent(new GroupId(table, group), id -> new Group());
    }

    private NavigableMap<ByteString, Cell> rows(RowKey key) {
        Group group = groups.get(new GroupId(key.table(), key.group()));
        return group == null ? new Group().rows : group.rows;
    }

    private static List<StoredRow> first(Map<ByteString, Cell> cells, int limit) {
        List<StoredRow> rows = new ArrayList<>();
        for (Map.Entry<ByteString, Cell> cell : cells.entrySet()) {
            if (rows.size() >= limit) {
                break;
            }
            rows.add(new StoredRow(cell.getKey(), cell.getValue().value()));
        }
        return rows;
    }
}
