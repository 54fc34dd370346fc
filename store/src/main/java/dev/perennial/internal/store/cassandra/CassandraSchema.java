package dev.perennial.internal.store.cassandra;

import com.datastax.oss.driver.api.core.CqlSession;
import com.datastax.oss.driver.api.core.cql.SimpleStatement;
import com.datastax.oss.driver.api.core.loadbalancing.NodeDistance;
import com.datastax.oss.driver.api.core.metadata.Node;
import com.datastax.oss.driver.api.core.metadata.NodeState;
import com.google.common.primitives.Ints;
import dev.perennial.internal.core.InputException;
import dev.perennial.internal.core.UnavailableException;
import dev.perennial.internal.store.ReplicationFactor;
import dev.perennial.internal.store.StoreTable;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** The keyspace and its tables, which all have the columns group, row and value. */
final class CassandraSchema {

    private final CqlSession session;
    private final CassandraAddress address;

    CassandraSchema(CqlSession session, CassandraAddress address) {
        this.session = session;
        this.address = address;
    }

    String nameOf(StoreTable table) {
        return "\"" + address.keyspace() + "\"." + shortName(table);
    }

    private static String shortName(StoreTable table) {
        return table.name().toLowerCase(Locale.ROOT);
    }

    void requireAll() {
        List<StoreTable> missing = missingTables();
        String place = "the keyspace " + address.keyspace() + " of " + address.describe();
        if (missing.size() == StoreTable.values().length) {
            throw new InputException("there is no crawl in " + place);
        }
        if (!missing.isEmpty()) {
            throw new InputException(
                    place + " lacks the table " + shortName(missing.get(0)) + "; any role creates it when it starts");
        }
    }

    private List<StoreTable> missingTables() {
        Set<String> present = new HashSet<>();
        session.execute("SELECT table_name FROM system_schema.tables WHERE keyspace_name = ?", address.keyspace())
                .forEach(row -> present.add(row.getString(0)));
        return Arrays.stream(StoreTable.values())
                .filter(table -> !present.contains(shortName(table)))
                .toList();
    }

    void createMissing() {
        List<Node> local = session.getMetadata().getNodes().values().stream()
                .filter(node -> node.getDistance() == NodeDistance.LOCAL)
                .toList();
        // Two nodes that are asked at once for the same table make two tables of one name, IF NOT EXISTS or not. So
        // every process asks the same node, which takes such requests in turn, and waits for it if it is down.
        Node coordinator = local.stream()
                .min(Comparator.comparing(node -> String.valueOf(node.getHostId())))
                .orElseThrow(() -> new UnavailableException(address.describe() + " does not answer"));
        String dataCenter = String.valueOf(coordinator.getDatacenter());
        ReplicationFactor replication = new ReplicationFactor(address.replication(), address.nodes());
        Optional<Map<String, String>> existing = keyspaceReplication();
        existing.map(copies -> copies.getOrDefault(dataCenter, copies.getOrDefault("replication_factor", "0")))
                .map(Ints::tryParse)
                .ifPresent(
                        copies -> replication.warnIfFewer("The keyspace " + address.keyspace(), copies, local.size()));
        List<StoreTable> missing = missingTables();
        if (!missing.isEmpty() && coordinator.getState() == NodeState.DOWN) {
            throw new UnavailableException(
                    "the Cassandra node that creates tables is down: " + coordinator.getEndPoint());
        }
        if (existing.isEmpty()) {
            execute(
                    coordinator,
                    "CREATE KEYSPACE IF NOT EXISTS \"" + address.keyspace()
                            + "\" WITH replication = {'class': 'NetworkTopologyStrategy', '"
                            + dataCenter.replace("'", "''") + "': "
                            + replication.copies(address.describe(), local.size()) + "}");
        }
        for (StoreTable table : missing) {
            execute(
                    coordinator,
                    "CREATE TABLE IF NOT EXISTS " + nameOf(table)
                            + " (group blob, row blob, value blob, PRIMARY KEY (group, row)) WITH " + options(table));
        }
    }

    private Optional<Map<String, String>> keyspaceReplication() {
        return Optional.ofNullable(session.execute(
                                "SELECT replication FROM system_schema.keyspaces WHERE keyspace_name = ?",
                                address.keyspace())
                        .one())
                .map(row -> row.getMap(0, String.class, String.class));
    }

    private void execute(Node coordinator, String cql) {
        session.execute(SimpleStatement.newInstance(cql).setNode(coordinator));
    }

    private static String options(StoreTable table) {
        // Levels keep a read to few files. Chunks and journals are written once and read at most once, so
        // rewriting them level by level would only cost.
        boolean shortLived = table == StoreTable.CHUNKS || table == StoreTable.JOURNAL;
        String compaction = "compaction = {'class': '"
                + (shortLived ? "SizeTieredCompactionStrategy" : "LeveledCompactionStrategy")
                + "', 'unchecked_tombstone_compaction': 'true'} AND bloom_filter_fp_chance = 0.01";
        // No manifest points at a dropped chunk, so its tombstone need only outlive the hints, which last three hours.
        return shortLived ? compaction + " AND gc_grace_seconds = 10800" : compaction;
    }
}
