package dev.perennial.internal.bench.crawl;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;

/** Measures whole crawls of a web on loopback, on Linux. See docs/benchmarks.md. */
@CommandLine.Command(name = "crawl", mixinStandardHelpOptions = true, showDefaultValues = true)
public final class CrawlBenchmark implements Callable<Integer> {
    enum Trial {
        RACE(WebShape.ordinary(200, 250)),
        COLLECTIONS(WebShape.ordinary(1_000, 100)),
        REVISITS(WebShape.shortPages(200, 250)),
        GROWTH(WebShape.ordinary(200, 2_500)),
        SLOW(WebShape.ordinary(2_000, 3).withLatency(Duration.ofSeconds(5))),
        IDLE(WebShape.shortPages(200, 5_000));

        @SuppressWarnings("ImmutableEnumChecker") // A record of values.
        private final WebShape web;

        Trial(WebShape web) {
            this.web = web;
        }
    }

    private static final Path ROOT = Path.of(System.getProperty("perennial.root", "."));

    @CommandLine.Parameters(arity = "1..*", description = "Any of ${COMPLETION-CANDIDATES}.")
    private List<Trial> trials = List.of();

    @CommandLine.Option(
            names = "--of",
            split = ",",
            description = "Any of ${COMPLETION-CANDIDATES}. Peers only race, and only an embedded crawl idles.")
    private List<MeasuredCrawler> contestants = List.of(MeasuredCrawler.EMBEDDED);

    @CommandLine.Option(names = "--runs", description = "Of each race, and of revisits.")
    private int runs = 3;

    @CommandLine.Option(names = "--sites", description = "In place of the trial's own number.")
    private @Nullable Integer sites;

    @CommandLine.Option(names = "--pages", description = "Of each site, in place of the trial's own number.")
    private @Nullable Integer pages;

    @CommandLine.Option(names = "--warm-up", description = "Seconds before revisits or idling are measured.")
    private int warmUp = 20;

    @CommandLine.Option(names = "--seconds", description = "For which revisits or idling are measured.")
    private int seconds = 30;

    @CommandLine.Option(names = "--patience", description = "Seconds after which a run is given up.")
    private int patience = 1_200;

    @CommandLine.Option(names = "--dir", description = "Where crawls are kept while they run.")
    private Path directory = ROOT.resolve("bench/target/crawls");

    @CommandLine.Option(names = "--launcher", description = "The Perennial to measure. JAVA_OPTS reaches it.")
    private Path launcher = ROOT.resolve("perennial");

    public static void main(String[] args) {
        Runtime.getRuntime()
                .addShutdownHook(
                        new Thread(() -> ProcessHandle.current().children().forEach(ProcessHandle::destroyForcibly)));
        System.exit(new CommandLine(new CrawlBenchmark())
                .setCaseInsensitiveEnumValuesAllowed(true)
                .execute(args));
    }

    @Override
    public Integer call() throws IOException, InterruptedException {
        // If the launcher has a build to do, that must not be part of the measured time.
        if (new ProcessBuilder(launcher.toString(), "--version")
                        .inheritIO()
                        .start()
                        .waitFor()
                != 0) {
            return 1;
        }
        for (MeasuredCrawler measuredCrawler : contestants) {
            // A launcher for each crawler, or the cluster's idle servers would take CPU from the next one.
            try (RunLauncher runLauncher = new RunLauncher(directory, launcher, Duration.ofSeconds(patience))) {
                for (Trial trial : trials) {
                    if (trial == Trial.RACE
                            || measuredCrawler == MeasuredCrawler.EMBEDDED
                            || (!measuredCrawler.isPeer() && trial != Trial.IDLE)) {
                        run(runLauncher, trial, measuredCrawler);
                    }
                }
            }
        }
        return 0;
    }

    private void run(RunLauncher runLauncher, Trial trial, MeasuredCrawler measuredCrawler)
            throws IOException, InterruptedException {
        WebShape usual = trial.web;
        WebShape web = new WebShape(
                Objects.requireNonNullElse(sites, usual.sites()),
                Objects.requireNonNullElse(pages, usual.pagesPerSite()),
                usual.pageBytes(),
                usual.links(),
                usual.latency());
        SoloMeasurements alone =
                new SoloMeasurements(runLauncher, Duration.ofSeconds(warmUp), Duration.ofSeconds(seconds));
        switch (trial) {
            case RACE -> CrawlerComparison.run(runLauncher, measuredCrawler, web, runs);
            case COLLECTIONS -> CrawlerComparison.runWithCollections(runLauncher, measuredCrawler, web, runs);
            case REVISITS -> alone.revisits(measuredCrawler, web, runs);
            case GROWTH -> alone.growth(measuredCrawler, web);
            case SLOW -> alone.slowSites(measuredCrawler, web);
            case IDLE -> alone.idle(web);
        }
    }
}
