package dev.perennial.internal.bus.kafka;

import com.google.common.base.Throwables;
import com.google.common.net.HostAndPort;
import com.google.protobuf.ByteString;
import dev.perennial.internal.core.InputException;
import dev.perennial.internal.core.UnavailableException;
import dev.perennial.internal.store.ServerSecurity;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.security.cert.Certificate;
import java.security.cert.CertificateEncodingException;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.apache.kafka.clients.CommonClientConfigs;
import org.apache.kafka.common.config.SaslConfigs;
import org.apache.kafka.common.config.SslConfigs;
import org.apache.kafka.common.config.types.Password;
import org.apache.kafka.common.errors.AuthenticationException;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.SslAuthenticationException;
import org.apache.kafka.common.errors.TimeoutException;
import org.apache.kafka.common.security.plain.PlainLoginModule;
import org.apache.kafka.common.security.scram.ScramLoginModule;
import org.slf4j.LoggerFactory;

/** Secures Kafka's clients, and tells a broker that refuses them from one that is down. */
public record KafkaSecurity(ServerSecurity security, Mechanism mechanism) {
    static final KafkaSecurity NONE = new KafkaSecurity(ServerSecurity.NONE, Mechanism.PLAIN);

    private static final int GREETING_MILLIS = 2000;
    /** ApiVersions in version 0, which every broker answers before a login. */
    private static final ByteString GREETING = ByteString.fromHex("0000000a" + "0012" + "0000" + "00000000" + "ffff");

    private static final int TLS_ALERT = 0x15;

    public enum Mechanism {
        SCRAM_SHA_512,
        SCRAM_SHA_256,
        PLAIN
    }

    void addTo(Map<String, Object> config) {
        String protocol = (security.login().isPresent() ? "SASL_" : "") + (security.tls() ? "SSL" : "PLAINTEXT");
        config.put(CommonClientConfigs.SECURITY_PROTOCOL_CONFIG, protocol);
        config.put(SslConfigs.SSL_ENDPOINT_IDENTIFICATION_ALGORITHM_CONFIG, "https");
        if (!security.authorities().isEmpty()) {
            config.put(SslConfigs.SSL_TRUSTSTORE_TYPE_CONFIG, "PEM");
            config.put(
                    SslConfigs.SSL_TRUSTSTORE_CERTIFICATES_CONFIG,
                    security.authorities().stream().map(KafkaSecurity::pem).collect(Collectors.joining()));
        }
        security.login().ifPresent(login -> {
            Class<?> module = mechanism == Mechanism.PLAIN ? PlainLoginModule.class : ScramLoginModule.class;
            config.put(SaslConfigs.SASL_MECHANISM, mechanism.name().replace('_', '-'));
            config.put(
                    SaslConfigs.SASL_JAAS_CONFIG,
                    new Password(module.getName() + " required username=" + quoted(login.user()) + " password="
                            + quoted(login.password()) + ";"));
        });
    }

    private static String quoted(String text) {
        return '"' + text.replace("\\", "\\\\").replace("\"", "\\\"") + '"';
    }

    private static String pem(Certificate certificate) {
        try {
            return "-----BEGIN CERTIFICATE-----\n" + Base64.getMimeEncoder().encodeToString(certificate.getEncoded())
                    + "\n-----END CERTIFICATE-----\n";
        } catch (CertificateEncodingException e) {
            throw new IllegalArgumentException(e);
        }
    }

    /** Kafka's plain client would take a TLS alert for the length of a 350 MB reply, and run out of memory. */
    void requireTlsIfSpoken(KafkaAddress address) {
        if (!security.tls() && firstByteFrom(address.brokers()) == TLS_ALERT) {
            throw new InputException(address.describe() + " speaks TLS; give --kafka-tls or --kafka-ca");
        }
    }

    private static int firstByteFrom(List<HostAndPort> brokers) {
        for (HostAndPort broker : brokers) {
            try (Socket socket = new Socket()) {
                socket.connect(new InetSocketAddress(broker.getHost(), broker.getPort()), GREETING_MILLIS);
                socket.setSoTimeout(GREETING_MILLIS);
                GREETING.writeTo(socket.getOutputStream());
                return socket.getInputStream().read();
            } catch (IOException e) {
                LoggerFactory.getLogger(KafkaSecurity.class).debug("{} is away: {}", broker, e.getMessage());
            }
        }
        return -1;
    }

    /**
     * For the first connection only, when waiting cannot cure a refusal. A later refusal is an outage like any other.
     */
    RuntimeException explain(KafkaAddress address, UnavailableException failure) {
        Optional<String> certificate = ServerSecurity.certificateFault(failure, "--kafka");
        if (certificate.isPresent()) {
            return new InputException(address.describe() + certificate.get(), failure);
        }
        for (Throwable cause : Throwables.getCausalChain(failure)) {
            if (cause instanceof AuthenticationException && !(cause instanceof SslAuthenticationException)) {
                return new InputException(address.describe() + " refuses the login: " + cause.getMessage(), failure);
            }
            if (cause instanceof AuthorizationException) {
                return new InputException(address.describe() + " denies a permission: " + cause.getMessage(), failure);
            }
            if (cause instanceof TimeoutException) {
                return new UnavailableException(
                        failure.getMessage() + security.hint(address.brokers(), "--kafka"), cause);
            }
        }
        return failure;
    }
}
