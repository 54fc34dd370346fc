package dev.perennial.internal.cli.deploy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import dev.perennial.internal.cli.ExternalTool;
import dev.perennial.internal.cli.NeedsTools;
import dev.perennial.internal.cli.deploy.ComposeHost.Container;
import dev.perennial.internal.testkit.ClusterServers;
import dev.perennial.internal.testkit.ScriptedServer;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.StringSerializer;
import org.awaitility.core.ConditionFactory;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.io.TempDir;

/** Crawls with the services of docker-compose.yml as processes. It has the default keyspace and topics to itself. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
@NeedsTools(ExternalTool.CURL)
class ComposeCrawlTest {
    private static final String CONTACT = "operator@example.org";

    private final Map<String, ComposeService> services =
            ComposeService.all(Map.of("PERENNIAL_ALLOW_NET", "127.0.0.1", "PERENNIAL_CONTACT", CONTACT));
    private final Map<String, Container> roles = new LinkedHashMap<>();
    private final ScriptedServer site = new ScriptedServer()
            .on("/", call -> call.html("<title>Front</title><a href=/linked>on</a>"))
            .on("/linked", call -> call.html("<title>Linked</title>found by a link"))
            .on("/produced", call -> call.html("<title>Produced</title>"))
            .on("/posted", call -> call.html("<title>Posted</title>"));
    private Map<String, String> servers;
    private ComposeHost host;

    @BeforeAll
    void up(@TempDir Path directory) throws IOException {
        ClusterServers.startBoth();
        servers = Map.of("kafka:9092", ClusterServers.kafka(), "cassandra:9042", ClusterServers.cassandra());
        host = new ComposeHost(directory, servers);
        for (String role : RepositoryFiles.ROLES) {
            roles.put(role, host.create(services.get(role)));
            roles.get(role).start();
        }
        for (Container role : roles.values()) {
            role.awaitHealthy();
        }
    }

    @AfterAll
    void down() throws IOException {
        host.close();
        site.close();
        for (Container role : roles.values()) {
            System.err.print(role.log());
        }
    }

    @Test
    @Order(1)
    void theServersHealthChecksPassOnRealServers() {
        servers.forEach((inFile, real) -> {
            String[] nameAndPort = inFile.split(":", 2);
            List<String> check = services.get(nameAndPort[0]).healthCheck();
            String probed = "127.0.0.1/" + nameAndPort[1];
            assertThat(check).anyMatch(word -> word.endsWith(probed));
            FinishedCommand.of(check.stream()
                            .map(word -> word.replace(probed, real.replace(':', '/')))
                            .toArray(String[]::new))
                    .output();
        });
    }

    @Test
    @Order(2)
    void crawlsSeedsFromTheCommandTheTopicAndTheConsole() throws Exception {
        Map<String, Object> config = Map.of(ProducerConfig.BOOTSTRAP_SERVERS_CONFIG, ClusterServers.kafka());
        try (var producer = new KafkaProducer<>(config, new StringSerializer(), new StringSerializer())) {
            producer.send(new ProducerRecord<>("perennial.seeds", site.url("/produced")))
                    .get();
        }
        assertThat(postSeed(token(), "http://localhost:8470")).isEqualTo("202");
        assertThat(host.create(services.get("cli")).run("seed", site.url("/")).output())
                .contains("Sent 1 seed");

        eventually()
                .untilAsserted(
                        () -> assertThat(console("/api/v1/changes")).contains("Front", "Linked", "Produced", "Posted"));
        assertThat(site.calls("/linked").get(0).header("User-Agent")).contains(CONTACT);
    }

    @Test
    @Order(3)
    void theConsoleReadsTheParsersArchive() throws IOException {
        assertThat(console("/api/v1/page/content?url=" + site.url("/linked"))).endsWith("found by a link");
    }

    @Test
    @Order(4)
    void theConsoleWantsItsTokenAndItsOwnOrigin() throws IOException {
        assertThat(postSeed("", "http://localhost:8470")).isEqualTo("401");
        assertThat(postSeed(token(), "http://localhost:3000")).isEqualTo("403");
    }

    @Test
    @Order(5)
    void theDashboardAsksOnlyForMetricsThatPrometheusGets() {
        JsonNode discovery = RepositoryFiles.document(RepositoryFiles.read("deploy/compose/prometheus.yaml"))
                .at("/scrape_configs/0/dns_sd_configs/0");
        List<String> targets = RepositoryFiles.texts(discovery.path("names"));
        assertThat(targets).hasSameElementsAs(RepositoryFiles.ROLES);
        List<String> queries = RepositoryFiles.document(RepositoryFiles.read("deploy/compose/grafana/dashboard.json"))
                .findValuesAsText("expr");
        assertThat(queries).isNotEmpty();

        eventually().untilAsserted(() -> {
            MetricsScrape scrape = new MetricsScrape(targets.stream()
                    .map(name -> curl(roles.get(name).url(discovery.path("port"), "/metrics")))
                    .collect(Collectors.joining("\n")));
            assertThat(queries).flatMap(scrape::missingFor).isEmpty();
            assertThat(scrape.missingFor("sum by (kind) (rate(perennial_ready{role=\"x\"}[1m])) / no_such"))
                    .hasSize(3);
        });
    }

    @Test
    @Order(6)
    void theKubernetesProbesPass() {
        for (KubernetesObjects.Workload workload :
                KubernetesObjects.render("base").roles()) {
            for (JsonNode probe : workload.container().findValues("httpGet")) {
                int port = workload.port(probe.path("port").asText());
                String url =
                        roles.get(workload.role()).url(port, probe.path("path").asText());
                eventually().untilAsserted(() -> assertThat(curl(url)).contains("\"up\""));
            }
        }
    }

    @Test
    @Order(7)
    void eachRoleStopsCleanlyAndHasWrittenOnlyToItsVolumes() throws Exception {
        // Compose stops a service after those that depend on it.
        List<Container> scheduler = List.of(roles.get("scheduler"));
        List<Container> others = roles.values().stream()
                .filter(role -> !scheduler.contains(role))
                .toList();
        for (List<Container> group : List.of(others, scheduler)) {
            group.forEach(Container::beginStop);
            for (Container role : group) {
                assertThat(role.awaitExit()).as(role.log()).isZero();
                assertThat(role.checkHealth().status()).isNotZero();
                assertThat(role.filesOutsideVolumes()).isEmpty();
            }
        }
    }

    private String token() throws IOException {
        String file = services.get("console").environment().get("PERENNIAL_HTTP_TOKEN_FILE");
        return Files.readString(roles.get("console").path(file)).strip();
    }

    private String console(String path) throws IOException {
        return curl("--user", "anyone:" + token(), consoleUrl(path));
    }

    /** As a browser does through the published port, whose address is not the container's. Returns the status. */
    private String postSeed(String token, String origin) {
        return curl(
                "--output",
                "/dev/null",
                "--write-out",
                "%{http_code}",
                "--user",
                "anyone:" + token,
                "-HHost: localhost:8470",
                "-HOrigin: " + origin,
                "-HContent-Type: application/json",
                "--data",
                "{\"seeds\": [\"" + site.url("/posted") + "\"]}",
                consoleUrl("/api/v1/seeds"));
    }

    private String consoleUrl(String path) {
        String published = services.get("console").list("ports").get(0);
        return roles.get("console").url(published.substring(published.lastIndexOf(':') + 1), path);
    }

    private static String curl(String... arguments) {
        return FinishedCommand.of(Stream.concat(Stream.of("curl", "-sS", "--noproxy", "*"), Stream.of(arguments))
                        .toArray(String[]::new))
                .output();
    }

    private static ConditionFactory eventually() {
        return await().atMost(Duration.ofMinutes(3)).pollDelay(Duration.ZERO).pollInterval(Duration.ofMillis(500));
    }
}
