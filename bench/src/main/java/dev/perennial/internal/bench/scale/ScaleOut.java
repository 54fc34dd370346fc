package dev.perennial.internal.bench.scale;

import dev.perennial.internal.bench.cluster.ClusterTier;
import dev.perennial.internal.bench.cluster.ProcessCluster;
import dev.perennial.internal.simulator.web.SyntheticWeb;
import dev.perennial.internal.simulator.web.WebPlan;
import dev.perennial.internal.simulator.web.WebServer;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.InstantSource;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.TimeUnit;
import picocli.CommandLine;

/** Measures how the pages per second of a crawl of slow sites follow the number of fetchers. See docs/internals/fault-testing.md. */
@CommandLine.Command(name = "scale-out", mixinStandardHelpOptions = true, showDefaultValues = true)
public final class ScaleOut implements Callable<Integer> {
    private static final Duration RESPONSE = Duration.ofMillis(500);
    private static final int FETCHERS = 4;
    private static final double TARGET = 3.5;

    @CommandLine.Option(names = "--dir", required = true, description = "An empty directory for data and logs.")
    private Path directory = Path.of("");

    @CommandLine.Option(names = "--fetcher-connections")
    private int connections = 4;

    @CommandLine.Option(names = "--sites")
    private int sites = 64;

    @CommandLine.Option(names = "--seconds", description = "Of each measurement. As long again goes before it.")
    private int seconds = 40;

    public static void main(String[] args) {
        System.exit(new CommandLine(new ScaleOut()).execute(args));
    }

    @Override
    public Integer call() throws IOException, InterruptedException {
        SyntheticWeb web = new SyntheticWeb(WebPlan.of(1, sites, 1000).withNews(0));
        // Without a delay a connection is always waiting for a response, so the ideal is known.
        List<String> flags = List.of("--once", "--delay=0", "--fetcher-connections=" + connections);
        try (WebServer server = WebServer.start(
                        web, WebServer.Options.LOGGED.withResponseDelay(RESPONSE), InstantSource.system());
                ProcessCluster cluster = new ProcessCluster(directory, 1, flags)) {
            cluster.start(1);
            cluster.seed(server.seeds());
            double one = measure(server, 1);
            for (int i = 1; i < FETCHERS; i++) {
                cluster.add(ClusterTier.FETCHER).awaitReady();
            }
            double ratio = measure(server, FETCHERS) / one;
            List<String> impolite = server.log().politenessViolations(Duration.ZERO);
            System.out.printf("%.2f times as many, and %d impolite requests%n", ratio, impolite.size());
            return ratio >= TARGET && impolite.isEmpty() ? 0 : 1;
        }
    }

    private double measure(WebServer server, int fetchers) throws InterruptedException {
        TimeUnit.SECONDS.sleep(seconds);
        long before = pagesServed(server);
        long began = System.nanoTime();
        TimeUnit.SECONDS.sleep(seconds);
        double rate = (pagesServed(server) - before) * 1e9 / (System.nanoTime() - began);
        System.out.printf(
                "fetchers: %d, pages a second: %.1f of an ideal %.0f%n",
                fetchers, rate, fetchers * connections * 1000.0 / RESPONSE.toMillis());
        return rate;
    }

    /** Neither robots.txt nor a page's second fetch counts. */
    private static long pagesServed(WebServer server) {
        return server.log().entries().stream()
                .filter(request -> !request.path().equals("/robots.txt"))
                .map(request -> request.host() + request.path())
                .distinct()
                .count();
    }
}
