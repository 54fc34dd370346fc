package dev.perennial.internal.store;

import com.google.protobuf.ByteString;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** A store in the heap that settles writes by version exactly as Cassandra does. For simulations and tests. */
public final class MemoryStore implements Store {
    private record GroupId(Table table, ByteString group) {}

    private record Cell(ByteString value, long version) {}

    private static final class Group {
        final NavigableMap<ByteString, Cell> rows = new TreeMap<>(ByteString.unsignedLexicographicalComparator());
        long droppedAt;
    }

    private final Map<GroupId, Group> groups = new HashMap<>();

    @Override
    public synchronized void write(List<? extends Write> writes) {
        for (Write write : writes) {
            if (write instanceof Write.Put put) {
                put(put);
            } else if (write instanceof Write.DropGroup drop) {
                Group group = group(drop.table(), drop.group());
                group.droppedAt = Math.max(group.droppedAt, drop.version());
                group.rows.values().removeIf(cell -> cell.version() <= drop.version());
            }
        }
    }

    private void put(Write.Put put) {
        Group group = group(put.key().table(), put.key().group());
        // At equal versions a drop wins.
        if (put.version() > group.droppedAt) {
            group.rows.merge(put.key().row(), new Cell(put.value(), put.version()), MemoryStore::winner);
        }
    }

    private static Cell winner(Cell a, Cell b) {
        int order = a.version() == b.version()
                ? ByteString.unsignedLexicographicalComparator().compare(a.value(), b.value())
                : Long.compare(a.version(), b.version());
        return order >= 0 ? a : b;
    }

    @Override
    public synchronized Map<Key, ByteString> getAll(Collection<Key> keys) {
        Map<Key, ByteString> found = new LinkedHashMap<>();
        for (Key key : keys) {
            Cell cell = rows(key).get(key.row());
            if (cell != null) {
                found.put(key, cell.value());
            }
        }
        return found;
    }

    @Override
    public synchronized List<Row> scan(Key from, int limit) {
        return first(rows(from).tailMap(from.row(), true), limit);
    }

    @Override
    public synchronized List<Row> scanBack(Key from, int limit) {
        return first(rows(from).headMap(from.row(), true).descendingMap(), limit);
    }

    @Override
    public Optional<ByteString> getSettled(Key key) {
        return get(key);
    }

    @Override
    public synchronized boolean compareAndSet(Key key, @Nullable ByteString expected, ByteString value) {
        if (!get(key).equals(Optional.ofNullable(expected))) {
            return false;
        }
        group(key.table(), key.group()).rows.put(key.row(), new Cell(value, Long.MAX_VALUE));
        return true;
    }

    /** How many rows a table holds, for checks that nothing is left behind. */
    public synchronized long rowCount(Table table) {
        return groups.entrySet().stream()
                .filter(group -> group.getKey().table() == table)
                .mapToLong(group -> group.getValue().rows.size())
                .sum();
    }

    /** The rows stay, so that one instance can outlive the processes of a simulation. */
    @Override
    public void close() {}

    private Group group(Table table, ByteString group) {
        return groups.computeIfAbsent(new GroupId(table, group), id -> new Group());
    }

    private NavigableMap<ByteString, Cell> rows(Key key) {
        Group group = groups.get(new GroupId(key.table(), key.group()));
        return group == null ? new Group().rows : group.rows;
    }

    private static List<Row> first(Map<ByteString, Cell> cells, int limit) {
        List<Row> rows = new ArrayList<>();
        for (Map.Entry<ByteString, Cell> cell : cells.entrySet()) {
            if (rows.size() >= limit) {
                break;
            }
            rows.add(new Row(cell.getKey(), cell.getValue().value()));
        }
        return rows;
    }
}
