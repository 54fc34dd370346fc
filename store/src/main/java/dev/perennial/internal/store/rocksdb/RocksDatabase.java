package dev.perennial.internal.store.rocksdb;

import com.google.protobuf.ByteString;
import com.google.protobuf.UnsafeByteOperations;
import dev.perennial.internal.store.RowKey;
import dev.perennial.internal.store.StoreWrite;
import dev.perennial.internal.store.StoredRow;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import org.rocksdb.ColumnFamilyHandle;
import org.rocksdb.ReadOptions;
import org.rocksdb.RocksDB;
import org.rocksdb.RocksDBException;
import org.rocksdb.RocksIterator;
import org.rocksdb.Slice;
import org.rocksdb.WriteBatch;
import org.rocksdb.WriteOptions;

/** One open RocksDB, and how rows map to its keys: the table's code, the group's length, the group, the row. */
final class RocksDatabase implements AutoCloseable {
    /** Range deletions slow every read until they are flushed, so a group of fewer rows is deleted row by row. */
    private static final int RANGE_DELETE_ROWS = 32;

    private static final int HEADER_BYTES = 1 + Integer.BYTES;

    private final RocksTuning tuning = new RocksTuning();
    private final List<ColumnFamilyHandle> families = new ArrayList<>();
    private final RocksDB db;

    RocksDatabase(Path directory, boolean owner) throws RocksDBException {
        String path = directory.toString();
        try {
            db = owner
                    ? RocksDB.open(tuning.forOwner(), path, tuning.families(), families)
                    : RocksDB.openAsSecondary(tuning.forSecondary(), path, path, tuning.families(), families);
        } catch (RocksDBException e) {
            tuning.close();
            throw e;
        }
    }

    void catchUp() throws RocksDBException {
        db.tryCatchUpWithPrimary();
    }

    /** Applies the writes in order, all or none. */
    void write(List<? extends StoreWrite> writes, boolean sync) throws RocksDBException {
        try (WriteBatch batch = new WriteBatch();
                WriteOptions options = new WriteOptions().setSync(sync)) {
            Set<RowKey> filled = new HashSet<>();
            boolean drops = writes.stream().anyMatch(write -> !(write instanceof StoreWrite.Put));
            for (StoreWrite write : writes) {
                if (write instanceof StoreWrite.Put put) {
                    RowKey key = put.key();
                    batch.put(family(key), encode(key), put.value().toByteArray());
                    if (drops) {
                        filled.add(new RowKey(key.table(), key.group(), ByteString.EMPTY));
                    }
                } else if (write instanceof StoreWrite.DropGroup drop) {
                    RowKey start = new RowKey(drop.table(), drop.group(), ByteString.EMPTY);
                    drop(batch, start, filled.contains(start));
                } else if (write instanceof StoreWrite.DropRows rows) {
                    drop(
                            batch,
                            rows,
                            filled.contains(new RowKey(
                                    rows.first().table(), rows.first().group(), ByteString.EMPTY)));
                }
            }
            db.write(options, batch);
        }
    }

    private void drop(WriteBatch batch, RowKey start, boolean hasRowsInBatch) throws RocksDBException {
        List<byte[]> keys = walk(start, true, RANGE_DELETE_ROWS, RocksIterator::key);
        if (hasRowsInBatch || keys.size() == RANGE_DELETE_ROWS) {
            byte[] prefix = encode(start);
            batch.deleteRange(family(start), prefix, after(prefix));
            return;
        }
        for (byte[] key : keys) {
            batch.delete(family(start), key);
        }
    }

    private void drop(WriteBatch batch, StoreWrite.DropRows rows, boolean hasRowsInBatch) throws RocksDBException {
        RowKey first = rows.first();
        byte[] last = encode(new RowKey(first.table(), first.group(), rows.last()));
        List<byte[]> keys = walk(first, true, RANGE_DELETE_ROWS, RocksIterator::key).stream()
                .filter(key -> Arrays.compareUnsigned(key, last) <= 0)
                .toList();
        if (hasRowsInBatch || keys.size() == RANGE_DELETE_ROWS) {
            batch.deleteRange(family(first), encode(first), Arrays.copyOf(last, last.length + 1));
            return;
        }
        for (byte[] key : keys) {
            batch.delete(family(first), key);
        }
    }

    Map<RowKey, ByteString> getAll(Collection<RowKey> keys) throws RocksDBException {
        Map<RowKey, ByteString> found = new HashMap<>();
        for (RowKey key : keys) {
            byte[] value = db.get(family(key), encode(key));
            if (value != null) {
                found.put(key, UnsafeByteOperations.unsafeWrap(value));
            }
        }
        return found;
    }

    List<StoredRow> scan(RowKey from, boolean upwards, int limit) throws RocksDBException {
        int rowStart = HEADER_BYTES + from.group().size();
        return walk(from, upwards, limit, cursor -> {
            byte[] key = cursor.key();
            return new StoredRow(
                    ByteString.copyFrom(key, rowStart, key.length - rowStart),
                    UnsafeByteOperations.unsafeWrap(cursor.value()));
        });
    }

    private <T> List<T> walk(RowKey from, boolean upwards, int limit, Function<RocksIterator, T> reader)
            throws RocksDBException {
        byte[] start = encode(from);
        byte[] prefix = Arrays.copyOf(start, HEADER_BYTES + from.group().size());
        // The bounds keep a seek from wading through the tombstones of other groups.
        try (Slice lower = new Slice(prefix);
                Slice upper = new Slice(after(prefix));
                ReadOptions options = new ReadOptions();
                RocksIterator cursor = db.newIterator(
                        family(from), options.setIterateLowerBound(lower).setIterateUpperBound(upper))) {
            if (upwards) {
                cursor.seek(start);
            } else {
                cursor.seekForPrev(start);
            }
            List<T> found = new ArrayList<>();
            while (cursor.isValid() && found.size() < limit) {
                found.add(reader.apply(cursor));
                if (found.size() < limit) {
                    step(cursor, upwards);
                }
            }
            cursor.status();
            return found;
        }
    }

    private static void step(RocksIterator cursor, boolean upwards) {
        if (upwards) {
            cursor.next();
        } else {
            cursor.prev();
        }
    }

    private ColumnFamilyHandle family(RowKey key) {
        return families.get(RocksTuning.familyOf(key.table()));
    }

    private static byte[] encode(RowKey key) {
        ByteBuffer bytes = ByteBuffer.allocate(
                HEADER_BYTES + key.group().size() + key.row().size());
        bytes.put(key.table().code()).putInt(key.group().size());
        key.group().copyTo(bytes);
        key.row().copyTo(bytes);
        return bytes.array();
    }

    /** The least key above all that start with the prefix. */
    private static byte[] after(byte[] prefix) {
        int last = prefix.length - 1;
        while (prefix[last] == (byte) 0xff) {
            last--;
        }
        byte[] bound = Arrays.copyOf(prefix, last + 1);
        bound[last]++;
        return bound;
    }

    @Override
    public void close() {
        families.forEach(ColumnFamilyHandle::close);
        db.close();
        tuning.close();
    }
}
