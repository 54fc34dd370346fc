package dev.perennial.internal.bench.crawl;

import com.google.common.math.Quantiles;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.ToDoubleFunction;

/** The crawlers one after another on the same web. */
final class Race {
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

    private Race() {}

    static void run(Arena arena, Contestant contestant, WebShape shape, int runs)
            throws IOException, InterruptedException {
        List<Result> results = new ArrayList<>();
        for (int run = 1; run <= runs; run++) {
            results.add(once(arena, contestant, shape));
            System.out.printf(
                    Locale.ROOT,
                    "%-8s run %d   %s%n",
                    contestant,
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
        System.out.printf(Locale.ROOT, "%-8s median  %s%n", contestant, median.line());
    }

    /**
     * The clock starts at the first request. For a peer it stops when the last page is served. Perennial's fetcher can
     * be well ahead of its parser, so its clock runs until the process has exited.
     */
    private static Result once(Arena arena, Contestant contestant, WebShape shape)
            throws IOException, InterruptedException {
        try (BenchWeb web = new BenchWeb(shape)) {
            Path directory = arena.prepare(contestant, web);
            try (Job job = arena.start(contestant, directory, "--once")) {
                if (contestant.isPeer()) {
                    job.await(() -> web.tally().distinctPages() == shape.pages());
                } else {
                    job.awaitEnd();
                }
                long end = contestant.isPeer() ? web.tally().lastNewPage() : System.nanoTime();
                double msPerPage = 1e3 / shape.pages();
                double cpu = job.cpuSeconds() * msPerPage;
                double serverCpu = job.serverCpuSeconds() * msPerPage;
                double webCpu = job.webCpuSeconds() * msPerPage;
                long peak = job.peakBytes();
                job.endInput();
                job.awaitEnd();
                ArchiveCheck archive = ArchiveCheck.of(directory, shape);
                archive.requireComplete(web);
                Arena.discard(directory);
                return new Result(
                        shape.pages() * 1e9 / (end - web.tally().firstRequest()),
                        web.tally().midwayRate(),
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
