package dev.perennial.internal.cli.crawl;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.perennial.internal.bus.Topic;
import dev.perennial.internal.cli.ClusterPlace;
import dev.perennial.internal.cli.Perennial;
import dev.perennial.internal.runtime.backend.BackendConfig;
import dev.perennial.internal.runtime.backend.CrawlBackend;
import dev.perennial.internal.testkit.ScriptedServer;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Many hosts on one server, judged by that server. Every name below localhost has the address 127.0.0.1. */
class SharedHostingCrawlTest {
    private static final int HOSTS = 30;
    private static final Duration PATIENCE = Duration.ofMinutes(4);

    @TempDir
    Path data;

    private final AtomicInteger inFlight = new AtomicInteger();
    private final AtomicInteger mostInFlight = new AtomicInteger();
    private final ScriptedServer server = new ScriptedServer().otherwise(call -> {
        mostInFlight.accumulateAndGet(inFlight.incrementAndGet(), Math::max);
        // The server's own slowness, without which requests would hardly overlap.
        Thread.sleep(100);
        inFlight.decrementAndGet();
        call.html("<p>Hello");
    });
    private final String seeds = IntStream.range(0, HOSTS)
            .mapToObj(host -> server.url("www.site" + host + ".localhost", "/"))
            .collect(Collectors.joining("\n"));

    @AfterEach
    void stopTheServer() throws IOException {
        server.close();
    }

    @Test
    void byDefaultAServerGetsFourRequestsAtOnce() {
        crawlOnce();

        assertThat(mostInFlight).hasValue(4);
        assertThat(Perennial.run("sites", "--json", "--data", data).out().lines())
                .hasSize(HOSTS)
                .allMatch(site -> site.contains("\"address\":\"127.0.0.1\""));
    }

    @Test
    void theDelaySpreadsThemOut() {
        crawlOnce("--ip-delay=150ms", "--ip-connections=100");

        // The first request also waits for the fetcher's classes to load, so it may arrive late.
        List<Long> arrivals =
                server.calls().stream().map(ScriptedServer.Call::nanos).sorted().toList();
        assertThat(Duration.ofNanos(arrivals.get(arrivals.size() - 1) - arrivals.get(0)))
                .isGreaterThan(Duration.ofMillis(150L * HOSTS));
    }

    @Test
    void onAClusterTheLimitHoldsAcrossPartitionsAndFetchers() {
        ClusterPlace cluster = ClusterPlace.create(data);
        List<Perennial> roles = new ArrayList<>();
        List<CompletableFuture<Perennial.Result>> ends = new ArrayList<>();
        try {
            for (String role : List.of("fetcher", "fetcher", "scheduler", "parser", "estimator")) {
                Perennial process = cluster.configure(new Perennial(), 4);
                roles.add(process);
                ends.add(process.start(role, "--delay=0", "--ip-connections=2", "--allow-net=127.0.0.0/8"));
                await().atMost(PATIENCE).until(() -> process.err().contains("is running"));
            }
            try (CrawlBackend backend = CrawlBackend.attach(BackendConfig.from(cluster.settings()))) {
                await().atMost(PATIENCE).until(() -> backend.bus().consumers(Topic.FETCH_TASKS) == 2);
            }

            cluster.configure(new Perennial(), 4).withInput(seeds).execute("seed", "--seeds=-");
            await().atMost(PATIENCE).until(() -> server.calls("/").size() >= HOSTS);
        } finally {
            roles.forEach(Perennial::stop);
            ends.forEach(CompletableFuture::join);
        }

        assertThat(mostInFlight).hasValue(2);
    }

    private void crawlOnce(String... flags) {
        Perennial.Result result = new Perennial()
                .withInput(seeds)
                .execute(Stream.concat(
                                Stream.of(
                                        "crawl",
                                        "--seeds=-",
                                        "--once",
                                        "--for=4m",
                                        "--delay=0",
                                        "--http=off",
                                        "--data=" + data),
                                Stream.of(flags))
                        .toArray());

        assertThat(result.err()).contains("Finished in");
        assertThat(server.calls("/")).hasSize(HOSTS);
    }
}
