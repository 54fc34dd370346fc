package dev.perennial.internal.store;

import com.google.common.net.HostAndPort;
import com.google.common.net.InetAddresses;
import dev.perennial.internal.core.UnavailableException;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * How many copies a new keyspace or topic keeps. The servers that are seen are no guide: while a cluster starts, one of
 * three looks like one of one, and a single copy would stay for good. So fewer than three must be asked for, except on
 * loopback, where all copies would share a machine anyway.
 */
public record ReplicationFactor(Optional<Integer> given, List<HostAndPort> listed) {
    private static final Logger LOG = LoggerFactory.getLogger(ReplicationFactor.class);
    private static final int SAFE = 3;

    /** Throws {@link UnavailableException} until enough servers have joined. */
    public int copies(String cluster, int joined) {
        int copies = wanted(joined);
        if (copies > joined) {
            throw new UnavailableException("--replication " + copies + (given.isPresent() ? "" : ", the default,")
                    + " needs that many nodes, and " + cluster + " has " + joined
                    + (given.isPresent() || joined == 0
                            ? ""
                            : "; give --replication " + joined + " if no more will join"));
        }
        return copies;
    }

    /** For what exists already, which is never changed: more copies need a repair or a reassignment. */
    public void warnIfFewer(String what, int copies, int joined) {
        int possible = Math.min(wanted(joined), joined);
        if (copies < possible) {
            LOG.warn("{} has a replication factor of {}, where {} would be safer", what, copies, possible);
        }
    }

    private int wanted(int joined) {
        boolean local = listed.stream().map(HostAndPort::getHost).allMatch(ReplicationFactor::isLoopback);
        return given.orElse(local ? Math.min(SAFE, Math.max(Set.copyOf(listed).size(), joined)) : SAFE);
    }

    private static boolean isLoopback(String host) {
        return host.equalsIgnoreCase("localhost")
                || (InetAddresses.isInetAddress(host)
                        && InetAddresses.forString(host).isLoopbackAddress());
    }
}
