package dev.perennial.internal.bench.crawl;

import com.google.common.math.Quantiles;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.ToDoubleFunction;

/** The crawlers one after another on the same web. */
final class CrawlerComparison {
    private record Result(
            double pagesPerSecond,
            double midway,
            double cpuMs,
            double serverCpuMs,
            double webCpuMs,
            double peakMb,
            double archiveMb) {
        String line() {
            return String.format(
                    Locale.ROOT,
                    "%,6.0f pages/s (%,.0f midway)  %5.2f ms CPU a page (servers %.2f, web %.2f apart)  %,5.0f MB resident  %,6.1f MB of WARC",
                    pagesPerSecond,
                    midway,
                    cpuMs,
                    serverCpuMs,
                    webCpuMs,
                    peakMb,
                    archiveMb);
        }
    }

    private CrawlerComparison() {}

    static void run(RunLauncher runLauncher, MeasuredCrawler measuredCrawler, WebShape shape, int runs)
            throws IOException, InterruptedException {
        List<Result> results = new ArrayList<>();
        for (int run = 1; run <= runs; run++) {
            results.add(once(runLauncher, measuredCrawler, shape, false));
            System.out.printf(
                    Locale.ROOT,
                    "%-8s run %d   %s%n",
                    measuredCrawler,
                    run,
                    results.get(run - 1).line());
        }
        Result median = new Result(
                median(results, Result::pagesPerSecond),
                median(results, Result::midway),
                median(results, Result::cpuMs),
                median(results, Result::serverCpuMs),
                median(results, Result::webCpuMs),
                median(results, Result::peakMb),
                median(results, Result::archiveMb));
        System.out.printf(Locale.ROOT, "%-8s median  %s%n", measuredCrawler, median.line());
    }

    /** A plain crawl and one with a collection for each site, in turns. */
    static void runWithCollections(RunLauncher runLauncher, MeasuredCrawler measuredCrawler, WebShape shape, int runs)
            throws IOException, InterruptedException {
        List<Result> one = new ArrayList<>();
        List<Result> many = new ArrayList<>();
        for (int run = 0; run < runs; run++) {
            one.add(once(runLauncher, measuredCrawler, shape, false));
            System.out.printf(
                    Locale.ROOT,
                    "%-8s     1 collection   %s%n",
                    measuredCrawler,
                    one.get(run).line());
            many.add(once(runLauncher, measuredCrawler, shape, true));
            System.out.printf(
                    Locale.ROOT,
                    "%-8s %,5d collections  %s%n",
                    measuredCrawler,
                    shape.sites(),
                    many.get(run).line());
        }
        System.out.printf(
                Locale.ROOT,
                "%-8s many collections have %.1f%% of the speed of one%n",
                measuredCrawler,
                100 * median(many, Result::pagesPerSecond) / median(one, Result::pagesPerSecond));
    }

    /** * The clock starts at the first request. For a peer it stops when the last page is served. Perennial's fetcher can
     * be well ahead of its parser, so its clock runs until the process has exited.
     */
    private static Result once(
            RunLauncher runLauncher, MeasuredCrawler measuredCrawler, WebShape shape, boolean collectionPerSite)
            throws IOException, InterruptedException {
        try (BenchWeb web = new BenchWeb(shape)) {
            Path directory = runLauncher.prepare(measuredCrawler, web);
            try (CrawlerProcess crawlerProcess = collectionPerSite
                    ? runLauncher.startWithCollections(measuredCrawler, directory, "--once", "--allow-net=127.0.0.0/8")
                    : runLauncher.start(measuredCrawler, directory, "--once")) {
                if (measuredCrawler.isPeer()) {
                    crawlerProcess.await(() -> web.serverCounts().distinctPages() == shape.pages());
                } else {
                    crawlerProcess.awaitEnd();
                }
                long end = measuredCrawler.isPeer() ? web.serverCounts().lastNewPage() : System.nanoTime();
                double msPerPage = 1e3 / shape.pages();
                double cpu = crawlerProcess.cpuSeconds() * msPerPage;
                double serverCpu = crawlerProcess.serverCpuSeconds() * msPerPage;
                double webCpu = crawlerProcess.webCpuSeconds() * msPerPage;
                long peak = crawlerProcess.peakBytes();
                crawlerProcess.endInput();
                crawlerProcess.awaitEnd();
                ArchiveCheck archive = ArchiveCheck.of(directory, shape);
                archive.requireComplete(web);
                RunLauncher.discard(directory);
                return new Result(
                        shape.pages() * 1e9 / (end - web.serverCounts().firstRequest()),
                        web.serverCounts().midwayRate(),
                        cpu,
                        serverCpu,
                        webCpu,
                        peak / 1e6,
                        archive.bytes() / 1e6);
            }
        }
    }

    private static double median(List<Result> results, ToDoubleFunction<Result> figure) {
        return Quantiles.median().compute(results.stream().mapToDouble(figure).toArray());
    }
}
