package dev.perennial.internal.store;

import com.google.common.net.HostAndPort;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;

/**
 * Where a crawl's tables are.
 *
 * @param replication for a new keyspace; if absent, three copies, or one on each node if there are fewer
 */
public record CassandraAddress(List<HostAndPort> nodes, String keyspace, Optional<Integer> replication) {
    String describe() {
        return "Cassandra at " + nodes.stream().map(HostAndPort::toString).collect(Collectors.joining(","));
    }
}
