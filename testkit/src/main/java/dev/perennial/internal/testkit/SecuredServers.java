package dev.perennial.internal.testkit;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;

/**
 * A Kafka with TLS, SASL and access control, and a Cassandra with TLS and passwords, as child JVMs. Their certificate
 * is for 127.0.0.1 and no name. Cassandra has its default superuser, and Kafka a plaintext listener for its
 * administrator.
 */
public final class SecuredServers implements AutoCloseable {
    /** Of the user guest, who logs in to Kafka with SASL/PLAIN and has no rights. */
    public static final String PLAIN_PASSWORD = "guest-secret";

    private static final String KEYS_PASSWORD = "password";

    private final Path keys;
    private final Path certificate;
    private final Path otherCertificate;
    private final JvmLaunch kafka;
    private final JvmLaunch cassandra;
    private final int adminPort = LoopbackPorts.free();
    private final List<CompletableFuture<Process>> servers;

    /** Returns once both are up. */
    public SecuredServers(Path directory) throws IOException, InterruptedException, GeneralSecurityException {
        keys = directory.resolve("keys.p12");
        certificate = makeCertificate(keys, directory.resolve("ca.pem"));
        otherCertificate = makeCertificate(directory.resolve("other.p12"), directory.resolve("other.pem"));
        kafka = new JvmLaunch(directory.resolve("kafka"), LoopbackPorts.free(), LoopbackPorts.free(), true);
        cassandra = new JvmLaunch(directory.resolve("cassandra"), LoopbackPorts.free(), LoopbackPorts.free(), true);
        servers = List.of(ParallelStarts.call(this::startKafka), ParallelStarts.call(this::startCassandra));
        try {
            servers.forEach(CompletableFuture::join);
        } catch (RuntimeException e) {
            close();
            throw e;
        }
    }

    public Path certificate() {
        return certificate;
    }

    /** Like the servers' own, but for another key. */
    public Path otherCertificate() {
        return otherCertificate;
    }

    public String kafka() {
        return kafka.address();
    }

    /** Takes plain connections, with every right. */
    public String kafkaAdminAddress() {
        return LoopbackPorts.HOST + ":" + adminPort;
    }

    public String cassandra() {
        return cassandra.address();
    }

    private static Path makeCertificate(Path keys, Path pem)
            throws IOException, InterruptedException, GeneralSecurityException {
        List<String> command = new ArrayList<>(
                List.of(JdkLocator.current().resolveSibling("keytool").toString(), "-keystore", keys.toString()));
        command.addAll(List.of(("-genkeypair -alias server -keyalg EC -dname CN=test -ext san=ip:" + LoopbackPorts.HOST
                        + " -storepass " + KEYS_PASSWORD)
                .split(" ", -1)));
        if (new ProcessBuilder(command).start().waitFor() != 0) {
            throw new ServerException("keytool could not make a certificate");
        }
        byte[] encoded = KeyStore.getInstance(keys.toFile(), KEYS_PASSWORD.toCharArray())
                .getCertificate("server")
                .getEncoded();
        return Files.writeString(
                pem,
                "-----BEGIN CERTIFICATE-----\n" + Base64.getMimeEncoder().encodeToString(encoded)
                        + "\n-----END CERTIFICATE-----\n");
    }

    private Process startKafka() throws IOException, InterruptedException {
        Map<String, String> settings =
                KafkaServer.settings(LoopbackPorts.HOST, adminPort, kafka.peerPort(), kafkaAdminAddress());
        Map.of(
                        "listeners", ",SASL_SSL://" + kafka(),
                        "advertised.listeners", ",SASL_SSL://" + kafka(),
                        "listener.security.protocol.map", ",SASL_SSL:SASL_SSL")
                .forEach((key, more) -> settings.merge(key, more, String::concat));
        settings.put("ssl.keystore.type", "PKCS12");
        settings.put("ssl.keystore.location", keys.toString());
        settings.put("ssl.keystore.password", KEYS_PASSWORD);
        settings.put("sasl.enabled.mechanisms", "PLAIN,SCRAM-SHA-512");
        settings.put(
                "listener.name.sasl_ssl.plain.sasl.jaas.config",
                "org.apache.kafka.common.security.plain.PlainLoginModule required user_guest=\"" + PLAIN_PASSWORD
                        + "\";");
        settings.put(
                "listener.name.sasl_ssl.scram-sha-512.sasl.jaas.config",
                "org.apache.kafka.common.security.scram.ScramLoginModule required;");
        settings.put("authorizer.class.name", "org.apache.kafka.metadata.authorizer.StandardAuthorizer");
        settings.put("super.users", "User:ANONYMOUS");
        return KafkaServer.start(kafka, settings);
    }

    private Process startCassandra() throws IOException, InterruptedException {
        String secured = """
                authenticator: PasswordAuthenticator
                authorizer: CassandraAuthorizer
                client_encryption_options:
                  enabled: true
                  optional: false
                  store_type: PKCS12
                  keystore: "%s"
                  keystore_password: %s
                """.formatted(keys, KEYS_PASSWORD);
        String plain = CassandraServer.configuration(cassandra);
        List<String> options = new ArrayList<>(CassandraServer.prepare(cassandra, plain + secured));
        options.addAll(
                List.of("-Dcassandra.superuser_setup_delay_ms=0", "-Dcassandra.auth_bcrypt_gensalt_log2_rounds=4"));
        Process server = cassandra.start(
                JdkLocator.version17(), options, MavenArtifacts.classPath("cassandra"), CassandraServer.MAIN);
        cassandra.awaitReady("Cassandra", server, CassandraServer.STARTED);
        return cassandra.awaitReady("Cassandra", server, "Created default superuser role");
    }

    /** Kills both. */
    @Override
    public void close() {
        servers.forEach(starting -> starting.thenCompose(
                        server -> server.destroyForcibly().onExit())
                .exceptionally(failure -> null)
                .join());
    }
}
