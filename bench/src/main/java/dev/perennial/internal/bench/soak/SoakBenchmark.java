package dev.perennial.internal.bench.soak;

import dev.perennial.internal.bench.cluster.ProcessCluster;
import dev.perennial.internal.simulator.web.RequestLog;
import dev.perennial.internal.simulator.web.SyntheticWeb;
import dev.perennial.internal.simulator.web.WebPlan;
import dev.perennial.internal.simulator.web.WebServer;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.InstantSource;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import javax.management.JMException;
import picocli.CommandLine;

/** Revisits a small web every second for a long time, and fails if anything grows that should not. */
@CommandLine.Command(name = "soak", mixinStandardHelpOptions = true, showDefaultValues = true)
public final class SoakBenchmark implements Callable<Integer> {
    private static final int SAMPLES = 90;

    @CommandLine.Option(names = "--dir", required = true, description = "An empty directory for data and logs.")
    private Path directory = Path.of("");

    @CommandLine.Option(names = "--minutes")
    private int minutes = 30;

    @CommandLine.Option(names = "--sites")
    private int sites = 2;

    @CommandLine.Option(names = "--pages", description = "On each site.")
    private int pages = 10;

    public static void main(String[] args) {
        System.exit(new CommandLine(new SoakBenchmark()).execute(args));
    }

    @Override
    public Integer call() throws IOException, InterruptedException, JMException {
        // Without stories, so that the number of pages stays the same.
        SyntheticWeb web = new SyntheticWeb(WebPlan.of(1, sites, pages)
                .withChanges(0.3, Duration.ofSeconds(1), Duration.ofSeconds(20))
                .withNews(0));
        List<String> flags = List.of("--min-interval=1s", "--max-interval=1s", "--delay=10ms", "--partitions=4");
        try (WebServer server = WebServer.start(web, WebServer.Options.LOGGED, InstantSource.system());
                ProcessCluster cluster = new ProcessCluster(directory, 1, flags)) {
            cluster.start(1);
            cluster.seed(server.seeds());
            try (SoakGauges gauges = new SoakGauges(cluster)) {
                long began = System.nanoTime();
                for (int i = 1; i <= SAMPLES; i++) {
                    TimeUnit.NANOSECONDS.sleep(
                            began + TimeUnit.MINUTES.toNanos(minutes) * i / SAMPLES - System.nanoTime());
                    gauges.sample();
                    writeSamples(gauges.series());
                }
                return report(gauges, server.log().entries(), began) ? 0 : 1;
            }
        }
    }

    private void writeSamples(List<SampleSeries> all) throws IOException {
        Files.write(
                directory.resolve("samples.tsv"),
                all.stream()
                        .map(series -> series.values().stream()
                                .map(value -> String.format(Locale.ROOT, "%.2f", value))
                                .collect(Collectors.joining("\t", series.name() + "\t", "")))
                        .toList());
    }

    private boolean report(SoakGauges gauges, List<RequestLog.Entry> requests, long began)
            throws IOException, JMException {
        System.out.printf("%-24s %17s %17s%n", "mean and peak", "earlier", "later");
        for (SampleSeries series : gauges.series()) {
            System.out.printf(
                    "%-24s %8.2f %8.2f %8.2f %8.2f  %s%n",
                    series.name(),
                    series.earlier().getAverage(),
                    series.earlier().getMax(),
                    series.later().getAverage(),
                    series.later().getMax(),
                    series.failed()
                            ? "GREW"
                            : series.expectation() == SampleSeries.Expectation.FLAT ? "flat" : "by design");
        }
        long span = TimeUnit.MINUTES.toNanos(minutes);
        double earlier = perSecond(requests, began + span / 5, began + span * 3 / 5);
        double later = perSecond(requests, began + span * 3 / 5, began + span);
        long tombstones = gauges.tombstoneWarnings();
        System.out.printf(
                "%,d requests to %d pages: %.1f a second earlier, %.1f later%n%d tombstone warnings%n",
                requests.size(), sites * pages, earlier, later, tombstones);
        // A crawl that has stalled would be flat too.
        boolean keptUp = Math.min(earlier, later) >= sites * pages / 2.0;
        if (!keptUp) {
            System.out.println("The crawl made less than half of its revisits.");
        }
        return keptUp && tombstones == 0 && gauges.series().stream().noneMatch(SampleSeries::failed);
    }

    private static double perSecond(List<RequestLog.Entry> requests, long from, long to) {
        long count = requests.stream()
                .filter(request -> request.startNanos() >= from && request.startNanos() < to)
                .count();
        return count * 1e9 / (to - from);
    }
}
