package dev.perennial.internal.store.cassandra;

import com.datastax.oss.driver.api.core.AllNodesFailedException;
import com.datastax.oss.driver.api.core.CqlSession;
import com.datastax.oss.driver.api.core.CqlSessionBuilder;
import com.datastax.oss.driver.api.core.DriverException;
import com.datastax.oss.driver.api.core.auth.AuthenticationException;
import com.datastax.oss.driver.api.core.config.DefaultDriverOption;
import com.datastax.oss.driver.api.core.config.DriverConfigLoader;
import com.datastax.oss.driver.api.core.connection.ConnectionInitException;
import com.datastax.oss.driver.api.core.servererrors.CoordinatorException;
import com.datastax.oss.driver.api.core.servererrors.UnauthorizedException;
import com.datastax.oss.driver.api.core.ssl.ProgrammaticSslEngineFactory;
import com.google.common.net.HostAndPort;
import com.google.common.net.InetAddresses;
import dev.perennial.internal.core.InputException;
import dev.perennial.internal.core.UnavailableException;
import dev.perennial.internal.store.ServerSecurity;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.cert.Certificate;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManagerFactory;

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
        CqlSessionBuilder builder =
                CqlSession.builder().addContactPoints(contacts).withConfigLoader(configuration(address));
        address.security().login().ifPresent(login -> builder.withAuthCredentials(login.user(), login.password()));
        if (address.security().tls()) {
            // Further nodes are learned by their addresses. Where nodes go by name, those are looked up to verify them.
            boolean named = !address.nodes().stream().map(HostAndPort::getHost).allMatch(InetAddresses::isInetAddress);
            builder.withSslEngineFactory(
                    new ProgrammaticSslEngineFactory(trusting(address.security().authorities()), null, true, named));
        }
        try {
            return builder.build();
        } catch (DriverException e) {
            throw refusalOrOutage(address, e);
        } catch (IllegalStateException e) {
            throw new InputException("--cassandra: " + e.getMessage(), e);
        }
    }

    private static SSLContext trusting(List<Certificate> authorities) {
        try {
            KeyStore store = KeyStore.getInstance(KeyStore.getDefaultType());
            store.load(null, null);
            for (Certificate authority : authorities) {
                store.setCertificateEntry("ca" + store.size(), authority);
            }
            TrustManagerFactory trust = TrustManagerFactory.getInstance(TrustManagerFactory.getDefaultAlgorithm());
            trust.init(authorities.isEmpty() ? null : store);
            SSLContext context = SSLContext.getInstance("TLS");
            context.init(null, trust.getTrustManagers(), null);
            return context;
        } catch (GeneralSecurityException | IOException e) {
            throw new IllegalStateException("TLS cannot be set up", e);
        }
    }

    private static DriverConfigLoader configuration(CassandraAddress address) {
        return DriverConfigLoader.programmaticBuilder()
                .withString(DefaultDriverOption.LOAD_BALANCING_POLICY_CLASS, "DcInferringLoadBalancingPolicy")
                .withString(
                        DefaultDriverOption.REQUEST_CONSISTENCY,
                        address.consistency().name())
                .withString(
                        DefaultDriverOption.REQUEST_SERIAL_CONSISTENCY,
                        address.consistency().serial().name())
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

    /**
     * For the first connection only, when waiting cannot cure a refusal. A later refusal is an outage like any other.
     */
    static RuntimeException refusalOrOutage(CassandraAddress address, DriverException failure) {
        List<Throwable> errors = errorsOf(failure);
        for (Throwable error : errors) {
            Optional<String> refusal = refusalIn(error);
            if (refusal.isPresent()) {
                return new InputException(address.describe() + refusal.get(), failure);
            }
        }
        UnavailableException outage = unavailable(address, failure);
        return errors.stream().allMatch(ConnectionInitException.class::isInstance)
                ? new UnavailableException(
                        outage.getMessage() + address.security().hint(address.nodes(), "--cassandra"), failure)
                : outage;
    }

    private static Optional<String> refusalIn(Throwable error) {
        String message = String.valueOf(error.getMessage());
        // A node that cannot reach the table of passwords fails a login too, in other words.
        if (error instanceof AuthenticationException && message.contains("incorrect")) {
            return Optional.of(" refuses the login: the user or the password is wrong");
        }
        if (error instanceof AuthenticationException && message.contains("requires authentication")) {
            return Optional.of(" needs --cassandra-user and a password");
        }
        if (error instanceof UnauthorizedException && !message.contains("Unable to perform")) {
            return Optional.of(" denies a permission: " + message);
        }
        return ServerSecurity.certificateFault(error, "--cassandra");
    }

    private static List<Throwable> errorsOf(Throwable failure) {
        return failure instanceof AllNodesFailedException all
                ? all.getAllErrors().values().stream().flatMap(List::stream).toList()
                : List.of(failure);
    }

    static UnavailableException unavailable(CassandraAddress address, Throwable cause) {
        if (cause instanceof AllNodesFailedException) {
            // Its own message lists every node with a paragraph of driver internals.
            Optional<String> refusal = errorsOf(cause).stream()
                    .filter(error -> error instanceof CoordinatorException || error instanceof AuthenticationException)
                    .findFirst()
                    .map(error -> " failed: " + error.getMessage());
            return new UnavailableException(address.describe() + refusal.orElse(" does not answer"), cause);
        }
        return new UnavailableException(address.describe() + " failed: " + cause.getMessage(), cause);
    }
}
