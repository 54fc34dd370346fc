package dev.perennial.internal.cli.crawl;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.perennial.internal.cli.ChildProcess;
import dev.perennial.internal.cli.Perennial;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What a supervisor such as Kubernetes sees of a process. */
class MonitoredProcessTest {
    private static final Duration PATIENCE = Duration.ofMinutes(3);

    @TempDir
    Path directory;

    @Test
    void aCrawlReportsItsWorkAndDrains() throws Exception {
        try (SmallSite site = new SmallSite(3);
                ChildProcess crawl = new ChildProcess(
                        directory,
                        "crawl",
                        site.url("/0"),
                        "--delay=0",
                        "--http=off",
                        "--monitor=127.0.0.1:0",
                        "--log-format=json",
                        "--log-level=debug")) {
            MonitorEndpoint monitor = MonitorEndpoint.of(crawl);
            await().atMost(PATIENCE).until(() -> monitor.get("/readyz").status() == 200);
            await().atMost(PATIENCE)
                    .untilAsserted(() -> assertThat(monitor.metrics())
                            .containsEntry("perennial_crawl_events_total{kind=\"new\",role=\"crawl\"}", 3.0));

            Map<String, Double> metrics = monitor.metrics();
            assertThat(metrics)
                    .containsEntry("perennial_ready{role=\"crawl\"}", 1.0)
                    .containsEntry("perennial_fetches_total{role=\"crawl\",status=\"content\"}", 3.0)
                    .containsEntry("perennial_crawl_sites{role=\"crawl\"}", 1.0)
                    .containsEntry("perennial_partitions_assigned{role=\"crawl\",topic=\"scheduler-inbox\"}", 1.0);
            assertThat(List.of(
                            "process_files_open_files{role=\"crawl\"}",
                            "jvm_threads_live_threads{role=\"crawl\"}",
                            "disk_free_bytes{role=\"crawl\"}",
                            "perennial_fetched_bytes_total{role=\"crawl\"}",
                            "perennial_messages_received_total{role=\"crawl\",topic=\"observations\"}",
                            "perennial_store_requests_seconds_count{operation=\"commit\",role=\"crawl\"}"))
                    .allSatisfy(name -> assertThat(metrics.get(name)).as(name).isPositive());
            assertThat(metrics.keySet()).noneMatch(name -> name.contains("127.0.0.1"));
            assertThat(monitor.get("/api/status").status()).isEqualTo(404);

            Perennial.Result second = Perennial.run(
                    "crawl",
                    site.url("/0"),
                    "--data",
                    directory.resolve("other"),
                    "--monitor",
                    monitor.url().getAuthority());
            assertThat(second.status()).isEqualTo(2);
            assertThat(second.err()).hasLineCount(1).contains("--monitor cannot listen on");

            crawl.signal("TERM");
            assertThat(crawl.awaitExit()).isZero();
            assertThat(events(crawl.err()))
                    .anyMatch(event -> event.path("message").asText().startsWith("Stopped after"))
                    .anyMatch(event -> event.path("level").asText().equals("DEBUG") && event.has("logger"));
        }
    }

    @Test
    void aRoleWithoutItsServersIsAliveButNotReadyAndStopsWhenTold() throws Exception {
        // Bound but not listening, so the port refuses connections and nobody else can take it.
        try (Socket reserved = new Socket()) {
            reserved.bind(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0));
            String down = "127.0.0.1:" + reserved.getLocalPort();
            try (ChildProcess role = new ChildProcess(
                    directory, "fetcher", "--kafka", down, "--cassandra", down, "--monitor=127.0.0.1:0")) {
                MonitorEndpoint monitor = MonitorEndpoint.of(role);
                role.awaitErr("is waiting");

                assertThat(monitor.get("/readyz").status()).isEqualTo(503);
                assertThat(monitor.get("/readyz").body())
                        .contains("starting", "Cassandra at " + down + " does not answer");
                assertThat(monitor.get("/healthz"))
                        .isEqualTo(new MonitorEndpoint.Answer(200, "{\"status\":\"up\",\"problems\":[]}\n"));
                role.signal("TERM");
                assertThat(role.awaitExit()).isZero();
            }
        }
    }

    @Test
    void errorsAreJsonTooAndForeignTextStaysText() throws IOException {
        String odd = "a\"\\\n\033[2J\u2028é😀";
        Perennial.Result usage = new Perennial()
                .withVariable("PERENNIAL_LOG_FORMAT", "json")
                .onTerminal()
                .execute("status", odd);
        Path file = Files.writeString(directory.resolve("config.yaml"), "log-format: json");
        Perennial.Result failure = Perennial.run("status", "--config", file, "--data", directory);

        assertThat(usage.err()).matches("[ -~]+\\R");
        assertThat(events(usage.err()).get(0).path("message").asText()).contains(odd);
        assertThat(events(failure.err()).get(0).path("level").asText()).isEqualTo("ERROR");
    }

    private static List<JsonNode> events(String log) throws IOException {
        List<JsonNode> events = new ArrayList<>();
        ObjectMapper json = new ObjectMapper();
        // The JVM itself announces JAVA_TOOL_OPTIONS.
        for (String line :
                log.lines().filter(text -> !text.startsWith("Picked up")).toList()) {
            JsonNode event = json.readTree(line);
            assertThat(Instant.parse(event.path("time").asText())).isAfter(Instant.EPOCH);
            events.add(event);
        }
        return events;
    }
}
