package dev.perennial.internal.cli.crawl;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.datastax.oss.driver.api.core.CqlSession;
import com.datastax.oss.driver.api.core.config.DefaultDriverOption;
import com.datastax.oss.driver.api.core.config.DriverConfigLoader;
import com.google.common.net.HostAndPort;
import dev.perennial.internal.cli.ChildProcess;
import dev.perennial.internal.cli.Perennial;
import dev.perennial.internal.testkit.SecuredServers;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.ScramCredentialInfo;
import org.apache.kafka.clients.admin.ScramMechanism;
import org.apache.kafka.clients.admin.UserScramCredentialUpsertion;
import org.apache.kafka.common.acl.AccessControlEntry;
import org.apache.kafka.common.acl.AclBinding;
import org.apache.kafka.common.acl.AclOperation;
import org.apache.kafka.common.acl.AclPermissionType;
import org.apache.kafka.common.resource.PatternType;
import org.apache.kafka.common.resource.ResourcePattern;
import org.apache.kafka.common.resource.ResourceType;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Real servers that demand TLS and a login, and give the crawl's user only the rights that docs/operations/cluster.md names. */
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class SecuredClusterTest {
    private static final Duration PATIENCE = Duration.ofMinutes(4);
    private static final String SECRET = "hunter2";
    private static final String PASSWORD = SECRET + " \"q\" \\n ${x}; é";

    @TempDir
    static Path directory;

    private static SecuredServers servers;
    private static Path config;

    @BeforeAll
    static void startServers() throws Exception {
        servers = new SecuredServers(directory);
        addKafkaUser();
        addCassandraUser();
        config = Files.writeString(directory.resolve("config.yaml"), """
                kafka: %1$s
                kafka-ca: %3$s
                kafka-user: crawler
                kafka-password-file: %4$s
                cassandra: %2$s
                cassandra-ca: %3$s
                cassandra-user: crawler
                cassandra-password: '%5$s'
                consistency: quorum
                partitions: 2
                data: %6$s
                """.formatted(
                        servers.kafka(),
                        servers.cassandra(),
                        servers.certificate(),
                        Files.writeString(directory.resolve("password"), PASSWORD + "\r\n"),
                        PASSWORD,
                        directory.resolve("data")));
    }

    private static void addKafkaUser() throws Exception {
        try (Admin admin = Admin.create(Map.of("bootstrap.servers", servers.kafkaAdminAddress()))) {
            var scram = new ScramCredentialInfo(ScramMechanism.SCRAM_SHA_512, 4096);
            admin.alterUserScramCredentials(List.of(new UserScramCredentialUpsertion("crawler", scram, PASSWORD)))
                    .all()
                    .get();
            var all = new AccessControlEntry("User:crawler", "*", AclOperation.ALL, AclPermissionType.ALLOW);
            admin.createAcls(Stream.of(ResourceType.TOPIC, ResourceType.GROUP)
                            .map(type ->
                                    new AclBinding(new ResourcePattern(type, "perennial.", PatternType.PREFIXED), all))
                            .toList())
                    .all()
                    .get();
        }
    }

    private static void addCassandraUser() {
        HostAndPort node = HostAndPort.fromString(servers.cassandra());
        DriverConfigLoader options = DriverConfigLoader.programmaticBuilder()
                .withString(DefaultDriverOption.SSL_ENGINE_FACTORY_CLASS, "DefaultSslEngineFactory")
                .withString(
                        DefaultDriverOption.SSL_TRUSTSTORE_PATH,
                        directory.resolve("keys.p12").toString())
                .withString(DefaultDriverOption.SSL_TRUSTSTORE_PASSWORD, "password")
                .withBoolean(DefaultDriverOption.SSL_ALLOW_DNS_REVERSE_LOOKUP_SAN, false)
                .withDuration(DefaultDriverOption.REQUEST_TIMEOUT, PATIENCE)
                .withDuration(DefaultDriverOption.CONNECTION_INIT_QUERY_TIMEOUT, PATIENCE)
                .withBoolean(DefaultDriverOption.METADATA_SCHEMA_ENABLED, false)
                .withInt(DefaultDriverOption.NETTY_IO_SHUTDOWN_QUIET_PERIOD, 0)
                .withInt(DefaultDriverOption.NETTY_ADMIN_SHUTDOWN_QUIET_PERIOD, 0)
                .build();
        try (CqlSession session = CqlSession.builder()
                .addContactPoint(new InetSocketAddress(node.getHost(), node.getPort()))
                .withLocalDatacenter("datacenter1")
                .withAuthCredentials("cassandra", "cassandra")
                .withConfigLoader(options)
                .build()) {
            session.execute(
                    "CREATE KEYSPACE perennial WITH replication = {'class': 'NetworkTopologyStrategy', 'datacenter1': 1}");
            session.execute("CREATE ROLE crawler WITH LOGIN = true AND PASSWORD = '" + PASSWORD + "'");
            for (String right : List.of("CREATE", "SELECT", "MODIFY")) {
                session.execute("GRANT " + right + " ON KEYSPACE perennial TO crawler");
            }
        }
    }

    @AfterAll
    static void stopServers() {
        servers.close();
    }

    /** A role would wait for ever for a server that is merely away. */
    @ParameterizedTest
    @Order(1)
    @CsvSource(delimiter = '|', textBlock = """
            --cassandra-password=hunter2-wrong | Cassandra at | the user or the password is wrong
            --cassandra=localhost:CASSANDRA    | Cassandra at | No name matching localhost
            --cassandra-ca=OTHER               | Cassandra at | has a certificate that is refused
            --kafka-password-file=GUEST        | Kafka at     | refuses the login
            --kafka=localhost:KAFKA            | Kafka at     | No name matching localhost
            --kafka-ca=OTHER                   | Kafka at     | has a certificate that is refused
            --kafka-user=guest --kafka-sasl=plain --kafka-password-file=GUEST | Kafka at | denies a permission
            """)
    void aRoleThatIsRefusedSaysWhyAndEnds(String flags, String server, String reason) throws Exception {
        Path guest = Files.writeString(directory.resolve("guest"), SecuredServers.PLAIN_PASSWORD);
        Stream<String> words = Stream.of(flags.split(" ", -1))
                .map(flag -> flag.replace("CASSANDRA", portOf(servers.cassandra()))
                        .replace("KAFKA", portOf(servers.kafka()))
                        .replace("OTHER", servers.otherCertificate().toString())
                        .replace("GUEST", guest.toString()));

        Perennial.Result result = runRole(new Perennial(), Stream.concat(Stream.of("--config=" + config), words));

        assertThat(result.status()).as(result.err()).isEqualTo(2);
        assertThat(result.err()).contains(server, reason).doesNotContain(SECRET, SecuredServers.PLAIN_PASSWORD);
    }

    @Test
    @Order(2)
    void aMissingFlagIsNamed() throws Exception {
        Perennial perennial = new Perennial()
                .withVariable("PERENNIAL_KAFKA", servers.kafka())
                .withVariable("PERENNIAL_PARTITIONS", 2)
                .withVariable("PERENNIAL_CASSANDRA", servers.cassandra());
        assertThat(perennial.execute("status").err()).contains("--cassandra-tls (off)");

        perennial.withVariable("PERENNIAL_CASSANDRA_CA", servers.certificate());
        assertThat(runRole(perennial, Stream.of()).err()).contains("needs --cassandra-user");

        perennial
                .withVariable("PERENNIAL_CASSANDRA_USER", "crawler")
                .withVariable("PERENNIAL_CASSANDRA_PASSWORD", PASSWORD);
        assertThat(runRole(perennial, Stream.of()).err()).contains("speaks TLS; give --kafka-tls");
    }

    @Test
    @Order(3)
    void crawlsWithoutShowingASecretAndOutlivesItsServers() throws Exception {
        try (SmallSite site = new SmallSite(3);
                ChildProcess crawl = new ChildProcess(
                        directory,
                        "crawl",
                        site.url("/0"),
                        "--config",
                        config,
                        "--delay=0",
                        "--http=off",
                        "--monitor=127.0.0.1:0",
                        "--log-level=debug")) {
            MonitorEndpoint monitor = MonitorEndpoint.of(crawl);
            await().atMost(PATIENCE)
                    .pollInterval(Duration.ofMillis(500))
                    .failFast(() -> assertThat(crawl.isAlive()).as(crawl.err()).isTrue())
                    .untilAsserted(() -> assertThat(monitor.metrics())
                            .containsEntry("perennial_ready{role=\"crawl\"}", 1.0)
                            .containsEntry("perennial_crawl_events_total{kind=\"new\",role=\"crawl\"}", 3.0));
            Perennial.Result status = Perennial.run("status", "--json", "--config", config, "--log-level=debug");
            assertThat(status.out()).contains("\"pages\":3");

            servers.close();

            await().atMost(PATIENCE).until(() -> monitor.get("/readyz").body().contains("Cassandra at"));
            assertThat(monitor.get("/readyz").status()).isEqualTo(503);
            assertThat(monitor.get("/healthz").status()).isEqualTo(200);
            assertThat(monitor.metrics().keySet()).noneMatch(name -> name.startsWith("perennial_crawl_"));
            assertThat(crawl.err()
                            + status.out()
                            + status.err()
                            + monitor.get("/readyz").body())
                    .doesNotContain(SECRET);
        }
    }

    private static Perennial.Result runRole(Perennial perennial, Stream<String> flags) throws Exception {
        return perennial
                .start(Stream.concat(Stream.of("parser", "--log-level=debug"), flags)
                        .toArray())
                .get(PATIENCE.toSeconds(), TimeUnit.SECONDS);
    }

    private static String portOf(String address) {
        return String.valueOf(HostAndPort.fromString(address).getPort());
    }
}
