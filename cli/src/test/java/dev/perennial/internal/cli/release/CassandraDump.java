package dev.perennial.internal.cli.release;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.datastax.oss.driver.api.core.CqlSession;
import com.datastax.oss.driver.api.core.config.DefaultDriverOption;
import com.datastax.oss.driver.api.core.config.DriverConfigLoader;
import com.datastax.oss.driver.api.core.cql.Row;
import com.google.common.net.HostAndPort;
import com.google.common.primitives.Bytes;
import dev.perennial.internal.testkit.ClusterServers;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;

/** A keyspace's tables and rows. Write timestamps are kept, since they are the writers' versions. No row has a TTL. */
record CassandraDump(List<Table> tables) {
    private static final String KEYSPACE = "$KEYSPACE";

    record Table(String name, String definition, List<Cell> cells) {}

    record Cell(ByteBuffer group, ByteBuffer row, ByteBuffer value, long timestamp) {}

    static CassandraDump of(String keyspace) {
        List<Table> tables = new ArrayList<>();
        try (CqlSession session = connect()) {
            for (Row described :
                    session.execute("DESCRIBE KEYSPACE " + keyspace).all()) {
                if (described.getString("type").equals("table")) {
                    String name = described.getString("name");
                    List<Cell> cells = session.execute(
                                    "SELECT group, row, value, WRITETIME(value) FROM " + keyspace + "." + name)
                            .map(row -> new Cell(
                                    row.getByteBuffer(0), row.getByteBuffer(1), row.getByteBuffer(2), row.getLong(3)))
                            .all();
                    tables.add(new Table(
                            name,
                            described.getString("create_statement").replace(keyspace + ".", KEYSPACE + "."),
                            cells));
                }
            }
        }
        return new CassandraDump(tables);
    }

    /**
     * Kafka gives a restored topic a new id, and a scheduler would then ignore its stored offset. So the manifests get the
     * new id of the inbox in place of the old one, which has the same length.
     */
    void restore(String keyspace, String oldInboxId, String newInboxId) {
        try (CqlSession session = connect()) {
            session.execute("CREATE KEYSPACE " + keyspace
                    + " WITH replication = {'class': 'NetworkTopologyStrategy', 'replication_factor': 1}");
            for (Table table : tables) {
                session.execute(table.definition().replace(KEYSPACE, keyspace));
                for (Cell cell : table.cells()) {
                    ByteBuffer value = table.name().equals("manifests")
                            ? replace(cell.value(), oldInboxId, newInboxId)
                            : cell.value();
                    session.execute(
                            "INSERT INTO " + keyspace + "." + table.name()
                                    + " (group, row, value) VALUES (?, ?, ?) USING TIMESTAMP ?",
                            cell.group(),
                            cell.row(),
                            value,
                            cell.timestamp());
                }
            }
        }
    }

    private static ByteBuffer replace(ByteBuffer value, String from, String to) {
        byte[] bytes = new byte[value.remaining()];
        value.duplicate().get(bytes);
        int start = Bytes.indexOf(bytes, from.getBytes(UTF_8));
        ByteBuffer copy = ByteBuffer.wrap(bytes);
        return start < 0 ? copy : copy.put(start, to.getBytes(UTF_8));
    }

    private static CqlSession connect() {
        HostAndPort node = HostAndPort.fromString(ClusterServers.cassandra());
        return CqlSession.builder()
                .addContactPoint(new InetSocketAddress(node.getHost(), node.getPort()))
                .withConfigLoader(DriverConfigLoader.programmaticBuilder()
                        .withString(DefaultDriverOption.LOAD_BALANCING_POLICY_CLASS, "DcInferringLoadBalancingPolicy")
                        .withDuration(DefaultDriverOption.REQUEST_TIMEOUT, Duration.ofMinutes(1))
                        .withBoolean(DefaultDriverOption.METADATA_SCHEMA_ENABLED, false)
                        .withInt(DefaultDriverOption.NETTY_IO_SHUTDOWN_QUIET_PERIOD, 0)
                        .withInt(DefaultDriverOption.NETTY_ADMIN_SHUTDOWN_QUIET_PERIOD, 0)
                        .build())
                .build();
    }
}
