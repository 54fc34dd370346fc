package dev.perennial.internal.store.cassandra;

import static java.util.Objects.requireNonNull;

import com.datastax.oss.driver.api.core.CqlIdentifier;
import com.datastax.oss.driver.api.core.CqlSession;
import com.datastax.oss.driver.api.core.DriverException;
import com.datastax.oss.driver.api.core.cql.AsyncResultSet;
import com.datastax.oss.driver.api.core.cql.Statement;
import com.datastax.oss.driver.api.core.metadata.Node;
import com.google.common.collect.Lists;
import com.google.protobuf.ByteString;
import dev.perennial.internal.core.UnavailableException;
import dev.perennial.internal.store.RowKey;
import dev.perennial.internal.store.RowStore;
import dev.perennial.internal.store.StoreTable;
import dev.perennial.internal.store.StoreWrite;
import dev.perennial.internal.store.StoredRow;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Collection;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The store of a cluster. A group is a Cassandra partition and a write's version is its timestamp. Rows are only ever
 * deleted a partition or a range at a time, so no read has to pass over many tombstones.
 */
public final class CassandraStore implements RowStore {
    private static final int KEYS_PER_READ = 100;
    // Each request at once wakes another of the node's threads, which then spins for some milliseconds.
    private static final int REQUESTS_PER_NODE = 12;

    private record Group(StoreTable table, ByteString group) {}

    /** A large request counts as several of those in flight. */
    private record Request(Statement<?> statement, int weight) {}

    private final CassandraAddress address;
    private final CqlSession session;
    private final Map<StoreTable, CassandraTable> tables = new EnumMap<>(StoreTable.class);
    private final Semaphore inFlight;

    private CassandraStore(CassandraAddress address, boolean create) {
        this.address = address;
        this.session = CassandraSessions.connect(address);
        this.inFlight = new Semaphore(
                REQUESTS_PER_NODE * Math.max(1, session.getMetadata().getNodes().size()), true);
        try {
            CassandraSchema schema = new CassandraSchema(session, address);
            if (create) {
                schema.createMissing();
            } else {
                schema.requireAll();
            }
            for (StoreTable table : StoreTable.values()) {
                tables.put(table, new CassandraTable(session, table, schema.nameOf(table)));
            }
        } catch (RuntimeException e) {
            session.close();
            throw e instanceof DriverException failure ? CassandraSessions.refusalOrOutage(address, failure) : e;
        }
    }

    /** Makes one attempt to connect, and creates the keyspace and tables if need be. */
    public static CassandraStore open(CassandraAddress address) {
        return new CassandraStore(address, true);
    }

    /** Makes one attempt to connect to tables that exist. */
    public static CassandraStore openExisting(CassandraAddress address) {
        return new CassandraStore(address, false);
    }

    @Override
    public void write(List<? extends StoreWrite> writes) {
        Map<Group, List<StoreWrite>> groups = new LinkedHashMap<>();
        for (StoreWrite write : writes) {
            groups.computeIfAbsent(groupOf(write), group -> new ArrayList<>()).add(write);
        }
        call(() -> {
            CassandraBatches batches = new CassandraBatches(this::replicasOf);
            groups.forEach((group, members) -> batches.add(members, table(group.table())::write));
            return executeAll(batches.all().stream()
                    .map(batch -> new Request(
                            batch.statement(),
                            Math.min(REQUESTS_PER_NODE, 1 + batch.bytes() / CassandraBatches.BYTES_OF_ONE_PARTITION)))
                    .toList());
        });
    }

    private static Group groupOf(StoreWrite write) {
        if (write instanceof StoreWrite.Put put) {
            return new Group(put.key().table(), put.key().group());
        }
        if (write instanceof StoreWrite.DropRows rows) {
            return new Group(rows.first().table(), rows.first().group());
        }
        StoreWrite.DropGroup drop = (StoreWrite.DropGroup) write;
        return new Group(drop.table(), drop.group());
    }

    private Set<Node> replicasOf(Statement<?> statement) {
        ByteBuffer partition = requireNonNull(statement.getRoutingKey());
        return session.getMetadata()
                .getTokenMap()
                .map(tokens -> tokens.getReplicas(CqlIdentifier.fromInternal(address.keyspace()), partition))
                .orElse(Set.of());
    }

    @Override
    public Map<RowKey, ByteString> getAll(Collection<RowKey> keys) {
        Map<Group, List<ByteString>> wanted = new LinkedHashMap<>();
        for (RowKey key : keys) {
            wanted.computeIfAbsent(new Group(key.table(), key.group()), group -> new ArrayList<>())
                    .add(key.row());
        }
        return call(() -> {
            List<Group> asked = new ArrayList<>();
            List<Request> requests = new ArrayList<>();
            wanted.forEach((group, rows) -> {
                for (List<ByteString> some : Lists.partition(rows, KEYS_PER_READ)) {
                    asked.add(group);
                    requests.add(new Request(table(group.table()).get(group.group(), some), 1));
                }
            });
            List<AsyncResultSet> results = executeAll(requests);
            Map<RowKey, ByteString> found = new HashMap<>();
            for (int i = 0; i < results.size(); i++) {
                Group group = asked.get(i);
                for (StoredRow row : rows(results.get(i).currentPage())) {
                    found.put(new RowKey(group.table(), group.group(), row.row()), row.value());
                }
            }
            return found;
        });
    }

    @Override
    public List<StoredRow> scan(RowKey from, int limit) {
        return limit <= 0
                ? List.of()
                : call(() -> rows(session.execute(table(from.table()).scan(from, true, limit))));
    }

    @Override
    public List<StoredRow> scanBack(RowKey from, int limit) {
        return limit <= 0
                ? List.of()
                : call(() -> rows(session.execute(table(from.table()).scan(from, false, limit))));
    }

    @Override
    public Optional<ByteString> getSerial(RowKey key) {
        return call(() -> rows(session.execute(table(key.table()).getSerial(key, address.consistency())))).stream()
                .findAny()
                .map(StoredRow::value);
    }

    @Override
    public boolean compareAndSet(RowKey key, @Nullable ByteString expected, ByteString value) {
        return call(() -> session.execute(table(key.table()).compareAndSet(key, expected, value))
                .wasApplied());
    }

    /** Stops sending at the first failure. */
    private List<AsyncResultSet> executeAll(List<Request> requests) {
        List<CompletableFuture<AsyncResultSet>> results = new ArrayList<>();
        AtomicBoolean failed = new AtomicBoolean();
        for (Request request : requests) {
            if (failed.get()) {
                break;
            }
            inFlight.acquireUninterruptibly(request.weight());
            results.add(session.executeAsync(request.statement())
                    .toCompletableFuture()
                    .whenComplete((result, error) -> {
                        failed.compareAndSet(false, error != null);
                        inFlight.release(request.weight());
                    }));
        }
        return results.stream().map(CompletableFuture::join).toList();
    }

    private <T> T call(Supplier<T> action) {
        if (session.isClosed()) {
            throw new UnavailableException("the connection to " + address.describe() + " is closed");
        }
        try {
            return action.get();
        } catch (CompletionException e) {
            throw CassandraSessions.unavailable(address, requireNonNull(e.getCause()));
        } catch (DriverException e) {
            throw CassandraSessions.unavailable(address, e);
        }
    }

    private static List<StoredRow> rows(Iterable<com.datastax.oss.driver.api.core.cql.Row> result) {
        List<StoredRow> rows = new ArrayList<>();
        result.forEach(row -> rows.add(new StoredRow(bytes(row.getBytesUnsafe(0)), bytes(row.getBytesUnsafe(1)))));
        return rows;
    }

    private static ByteString bytes(@Nullable ByteBuffer blob) {
        return blob == null ? ByteString.EMPTY : ByteString.copyFrom(blob.duplicate());
    }

    private CassandraTable table(StoreTable table) {
        return requireNonNull(tables.get(table));
    }

    @Override
    public void close() {
        session.close();
    }
}
