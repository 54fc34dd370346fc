package dev.perennial.internal.store.cassandra;

import com.google.common.net.HostAndPort;
import dev.perennial.internal.store.ReplicationFactor;
import dev.perennial.internal.store.ServerSecurity;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;

/**
 * Where a crawl's tables are, and how to reach them.
 *
 * @param replication for a new keyspace; see {@link ReplicationFactor}
 */
public record CassandraAddress(
        List<HostAndPort> nodes,
        String keyspace,
        Optional<Integer> replication,
        CassandraConsistency consistency,
        ServerSecurity security) {
    public CassandraAddress(List<HostAndPort> nodes, String keyspace, Optional<Integer> replication) {
        this(nodes, keyspace, replication, CassandraConsistency.LOCAL_QUORUM, ServerSecurity.NONE);
    }

    String describe() {
        return "Cassandra at " + nodes.stream().map(HostAndPort::toString).collect(Collectors.joining(","));
    }
}
