package dev.perennial.internal.store;

import com.datastax.oss.driver.api.core.AllNodesFailedException;
import com.datastax.oss.driver.api.core.CqlSession;
import com.datastax.oss.driver.api.core.DriverException;
import com.datastax.oss.driver.api.core.auth.AuthenticationException;
import com.datastax.oss.driver.api.core.config.DefaultDriverOption;
import com.datastax.oss.driver.api.core.config.DriverConfigLoader;
import com.datastax.oss.driver.api.core.servererrors.CoordinatorException;
import com.google.common.net.HostAndPort;
import dev.perennial.internal.core.InputException;
import dev.perennial.internal.core.UnavailableException;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Connects to Cassandra, and puts its failures into words. */
final class CassandraSessions {
    private static final Duration TIMEOUT = Duration.ofSeconds(20);

    private CassandraSessions() {}

    static CqlSession connect(CassandraAddress address) {
        List<InetSocketAddress> contacts = new ArrayList<>();
        for (HostAndPort node : address.nodes()) {
            contacts.add(new InetSocketAddress(node.getHost(), node.getPort()));
        }
        contacts.removeIf(InetSocketAddress::isUnresolved);
        if (contacts.isEmpty()) {
            throw new UnavailableException(address.describe() + " cannot be found: unknown host");
        }
        try {
            return CqlSession.builder()
                    .addContactPoints(contacts)
                    .withConfigLoader(configuration(address))
                    .build();
        } catch (DriverException e) {
            throw unavailable(address, e);
        } catch (IllegalStateException e) {
            throw new InputException("--cassandra: " + e.getMessage(), e);
        }
    }

    private static DriverConfigLoader configuration(CassandraAddress address) {
        return DriverConfigLoader.programmaticBuilder()
                .withString(DefaultDriverOption.LOAD_BALANCING_POLICY_CLASS, "DcInferringLoadBalancingPolicy")
                .withString(DefaultDriverOption.REQUEST_CONSISTENCY, "LOCAL_QUORUM")
                .withString(DefaultDriverOption.REQUEST_SERIAL_CONSISTENCY, "LOCAL_SERIAL")
                // Version 5 would add a checksum over every byte, and slower negotiation.
                .withString(DefaultDriverOption.PROTOCOL_VERSION, "V4")
                .withBoolean(DefaultDriverOption.REQUEST_DEFAULT_IDEMPOTENCE, true)
                .withDuration(DefaultDriverOption.REQUEST_TIMEOUT, TIMEOUT)
                .withDuration(DefaultDriverOption.RECONNECTION_MAX_DELAY, Duration.ofSeconds(5))
                .withDuration(DefaultDriverOption.METADATA_SCHEMA_WINDOW, Duration.ofMillis(10))
                .withStringList(DefaultDriverOption.METADATA_SCHEMA_REFRESHED_KEYSPACES, List.of(address.keyspace()))
                .withInt(DefaultDriverOption.NETTY_IO_SIZE, 2)
                .withInt(DefaultDriverOption.NETTY_IO_SHUTDOWN_QUIET_PERIOD, 0)
                .withInt(DefaultDriverOption.NETTY_ADMIN_SHUTDOWN_QUIET_PERIOD, 0)
                .withBoolean(DefaultDriverOption.NETTY_DAEMON, true)
                .build();
    }

    static UnavailableException unavailable(CassandraAddress address, Throwable cause) {
        if (cause instanceof AllNodesFailedException all) {
            // Its own message lists every node with a paragraph of driver internals.
            Optional<String> refusal = all.getAllErrors().values().stream()
                    .flatMap(List::stream)
                    .filter(error -> error instanceof CoordinatorException || error instanceof AuthenticationException)
                    .findFirst()
                    .map(error -> " failed: " + error.getMessage());
            return new UnavailableException(address.describe() + refusal.orElse(" does not answer"), cause);
        }
        return new UnavailableException(address.describe() + " failed: " + cause.getMessage(), cause);
    }
}
