package dev.perennial.internal.bench.crawl;

import com.google.common.math.Quantiles;
import com.google.errorprone.annotations.FormatMethod;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Locale;

/** Measurements of Perennial alone. Each prints its result. */
final class SoloMeasurements {
    private static final int STAGES = 10;

    private final RunLauncher runLauncher;
    private final Duration warmUp;
    private final Duration span;

    SoloMeasurements(RunLauncher runLauncher, Duration warmUp, Duration span) {
        this.runLauncher = runLauncher;
        this.warmUp = warmUp;
        this.span = span;
    }

    void revisits(MeasuredCrawler measuredCrawler, WebShape shape, int runs) throws IOException, InterruptedException {
        double[] rates = new double[runs];
        for (int run = 0; run < runs; run++) {
            rates[run] = revisitRate(measuredCrawler, shape);
        }
        print(
                "%s: a median of %,.0f revisits/s",
                measuredCrawler, Quantiles.median().compute(rates));
    }

    /** Every page is due again within two seconds, so once all are fetched the crawl is 304s at full speed. */
    private double revisitRate(MeasuredCrawler measuredCrawler, WebShape shape)
            throws IOException, InterruptedException {
        double rate;
        try (BenchWeb web = new BenchWeb(shape)) {
            Path directory = runLauncher.prepare(measuredCrawler, web);
            ServerCounts serverCounts = web.serverCounts();
            try (CrawlerProcess crawlerProcess =
                    runLauncher.start(measuredCrawler, directory, "--min-interval=1s", "--max-interval=2s")) {
                crawlerProcess.await(() -> serverCounts.distinctPages() == shape.pages());
                crawlerProcess.runFor(warmUp);
                long before = serverCounts.unchanged();
                double cpuBefore = crawlerProcess.cpuSeconds();
                double seconds = crawlerProcess.runFor(span);
                long visits = serverCounts.unchanged() - before;
                double cpu = crawlerProcess.cpuSeconds() - cpuBefore;
                crawlerProcess.terminate();
                crawlerProcess.awaitEnd();
                ArchiveCheck archive = ArchiveCheck.of(directory, shape);
                rate = visits / seconds;
                print(
                        "%s: %,.0f revisits/s, %.3f ms CPU each, %,.0f MB resident; in all %,d answered 304 and %,d archived",
                        measuredCrawler,
                        rate,
                        1e3 * cpu / visits,
                        crawlerProcess.peakBytes() / 1e6,
                        serverCounts.unchanged(),
                        archive.revisits());
            }
            RunLauncher.discard(directory);
        }
        return rate;
    }

    /** CPU per page and the live heap, for each tenth of a long crawl. */
    void growth(MeasuredCrawler measuredCrawler, WebShape shape) throws IOException, InterruptedException {
        try (BenchWeb web = new BenchWeb(shape)) {
            Path directory = runLauncher.prepare(measuredCrawler, web);
            try (CrawlerProcess crawlerProcess = runLauncher.start(measuredCrawler, directory, "--once")) {
                double cpuBefore = 0;
                int pagesBefore = 0;
                for (int stage = 1; stage <= STAGES; stage++) {
                    // The last reading comes just before the end, while there is still a process to ask.
                    long goal = Math.min((long) shape.pages() * stage / STAGES, shape.pages() * 98L / 100);
                    crawlerProcess.await(() -> web.serverCounts().distinctPages() >= goal);
                    // How full the queues between the roles happen to be would drown the heap's trend.
                    web.pause(true);
                    crawlerProcess.awaitIdle();
                    int pages = web.serverCounts().distinctPages();
                    print(
                            "%,9d pages: %.2f ms CPU a page since the last line, %,.1f MB of live heap, %,.0f MB resident",
                            pages,
                            1e3 * (crawlerProcess.cpuSeconds() - cpuBefore) / (pages - pagesBefore),
                            crawlerProcess.liveHeapBytes() / 1e6,
                            crawlerProcess.peakBytes() / 1e6);
                    // Reads the meters again, to leave out the garbage collections just forced.
                    crawlerProcess.await(() -> true);
                    cpuBefore = crawlerProcess.cpuSeconds();
                    pagesBefore = pages;
                    web.pause(false);
                }
                crawlerProcess.awaitEnd();
            }
            ArchiveCheck.of(directory, shape).requireComplete(web);
            RunLauncher.discard(directory);
        }
    }

    /** A site gets one request at a time, so the requests that the server holds are as many sites. */
    void slowSites(MeasuredCrawler measuredCrawler, WebShape shape) throws IOException, InterruptedException {
        try (BenchWeb web = new BenchWeb(shape)) {
            Path directory = runLauncher.prepare(measuredCrawler, web);
            try (CrawlerProcess crawlerProcess = runLauncher.start(measuredCrawler, directory, "--once")) {
                crawlerProcess.awaitEnd();
                double seconds = (System.nanoTime() - web.serverCounts().firstRequest()) / 1e9;
                ArchiveCheck.of(directory, shape).requireComplete(web);
                print(
                        "%s: %,d of %,d sites at once; %,d pages that take %d s each in %.1f s, %,.0f MB resident",
                        measuredCrawler,
                        web.serverCounts().maxPending(),
                        shape.sites(),
                        shape.pages(),
                        shape.latency().toSeconds(),
                        seconds,
                        crawlerProcess.peakBytes() / 1e6);
            }
            RunLauncher.discard(directory);
        }
    }

    /** Crawls a web once, or finds that done by an earlier call, and resumes the crawl with no visit due for a month. */
    void idle(WebShape shape) throws IOException, InterruptedException {
        String rarely = "--min-interval=30d";
        Path filled = runLauncher.directory("idle-" + shape.pages());
        if (!Files.exists(filled)) {
            try (BenchWeb web = new BenchWeb(shape)) {
                Path directory = runLauncher.prepare(MeasuredCrawler.EMBEDDED, web);
                try (CrawlerProcess crawlerProcess =
                        runLauncher.start(MeasuredCrawler.EMBEDDED, directory, "--once", rarely)) {
                    crawlerProcess.awaitEnd();
                }
                ArchiveCheck.of(directory, shape).requireComplete(web);
                Files.delete(directory.resolve("seeds.txt"));
                Files.move(directory, filled);
            }
        }
        try (CrawlerProcess crawlerProcess = runLauncher.start(MeasuredCrawler.EMBEDDED, filled, rarely)) {
            crawlerProcess.runFor(warmUp);
            double cpuBefore = crawlerProcess.cpuSeconds();
            double seconds = crawlerProcess.runFor(span);
            print(
                    "%,d scheduled pages: %.2f%% of a core, %,.0f MB resident",
                    shape.pages(),
                    100 * (crawlerProcess.cpuSeconds() - cpuBefore) / seconds,
                    crawlerProcess.peakBytes() / 1e6);
            crawlerProcess.terminate();
            crawlerProcess.awaitEnd();
        }
    }

    @FormatMethod
    private static void print(String format, Object... figures) {
        System.out.println(String.format(Locale.ROOT, format, figures));
    }
}
