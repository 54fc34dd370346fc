package dev.perennial.internal.store.cassandra;

import com.datastax.oss.driver.api.core.CqlSession;
import com.datastax.oss.driver.api.core.cql.BoundStatement;
import com.datastax.oss.driver.api.core.cql.PreparedStatement;
import com.google.protobuf.ByteString;
import dev.perennial.internal.store.RowKey;
import dev.perennial.internal.store.StoreTable;
import dev.perennial.internal.store.StoreWrite;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** Makes the statements for one table. Each kind is prepared when it is first needed. */
final class CassandraTable {
    private static final int MAX_KEY_BYTES = 65_000;

    /** Cassandra allows no empty partition key, so every group is stored behind this byte. */
    private static final ByteString GROUP_MARK = ByteString.copyFromUtf8("g");

    private enum Query {
        PUT("INSERT INTO %s (group, row, value) VALUES (?, ?, ?) USING TIMESTAMP ?"),
        DROP("DELETE FROM %s USING TIMESTAMP ? WHERE group = ?"),
        DROP_ROWS("DELETE FROM %s USING TIMESTAMP ? WHERE group = ? AND row >= ? AND row <= ?"),
        GET("SELECT row, value FROM %s WHERE group = ? AND row IN ?"),
        SCAN("SELECT row, value FROM %s WHERE group = ? AND row >= ? LIMIT ?"),
        SCAN_BACK("SELECT row, value FROM %s WHERE group = ? AND row <= ? ORDER BY row DESC LIMIT ?"),
        GET_SERIAL("SELECT row, value FROM %s WHERE group = ? AND row = ?"),
        CREATE("INSERT INTO %s (group, row, value) VALUES (?, ?, ?) IF NOT EXISTS"),
        REPLACE("UPDATE %s SET value = ? WHERE group = ? AND row = ? IF value = ?");

        final String cql;

        Query(String cql) {
            this.cql = cql;
        }
    }

    private final CqlSession session;
    private final String name;
    private final int pageRows;
    private final Map<Query, PreparedStatement> prepared = new ConcurrentHashMap<>();

    CassandraTable(CqlSession session, StoreTable table, String name) {
        this.session = session;
        this.name = name;
        // Values of up to a megabyte must come a few at a time.
        this.pageRows = table == StoreTable.CHUNKS || table == StoreTable.JOURNAL ? 32 : 2000;
    }

    BoundStatement write(StoreWrite write) {
        if (write instanceof StoreWrite.Put put) {
            return bind(Query.PUT, group(put.key().group()), key(put.key().row()), blob(put.value()), put.version());
        }
        if (write instanceof StoreWrite.DropRows drop) {
            return bind(
                    Query.DROP_ROWS,
                    drop.version(),
                    group(drop.first().group()),
                    key(drop.first().row()),
                    key(drop.last()));
        }
        return bind(Query.DROP, write.version(), group(((StoreWrite.DropGroup) write).group()));
    }

    /** The result is one page. */
    BoundStatement get(ByteString group, List<ByteString> rows) {
        return bind(
                        Query.GET,
                        group(group),
                        rows.stream().map(CassandraTable::key).toList())
                .setPageSize(rows.size() + 1);
    }

    BoundStatement scan(RowKey from, boolean upwards, int limit) {
        return bind(upwards ? Query.SCAN : Query.SCAN_BACK, group(from.group()), key(from.row()), limit)
                .setPageSize(pageRows);
    }

    BoundStatement getSerial(RowKey key, CassandraConsistency consistency) {
        return bind(Query.GET_SERIAL, group(key.group()), key(key.row())).setConsistencyLevel(consistency.serial());
    }

    /** Never retried by the driver: a second attempt could take the first one's success for another writer's. */
    BoundStatement compareAndSet(RowKey key, @Nullable ByteString expected, ByteString value) {
        BoundStatement statement = expected == null
                ? bind(Query.CREATE, group(key.group()), key(key.row()), blob(value))
                : bind(Query.REPLACE, blob(value), group(key.group()), key(key.row()), blob(expected));
        return statement.setIdempotent(false);
    }

    private BoundStatement bind(Query query, Object... values) {
        return prepared.computeIfAbsent(query, unused -> session.prepare(query.cql.replace("%s", name)))
                .bind(values);
    }

    private static ByteBuffer group(ByteString group) {
        return key(GROUP_MARK.concat(group));
    }

    private static ByteBuffer key(ByteString bytes) {
        if (bytes.size() > MAX_KEY_BYTES) {
            throw new IllegalArgumentException("a key of " + bytes.size() + " bytes is too long for Cassandra");
        }
        return blob(bytes);
    }

    private static ByteBuffer blob(ByteString bytes) {
        return bytes.asReadOnlyByteBuffer();
    }
}
