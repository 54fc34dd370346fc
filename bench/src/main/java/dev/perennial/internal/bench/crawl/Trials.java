package dev.perennial.internal.bench.crawl;

import com.google.common.math.Quantiles;
import com.google.errorprone.annotations.FormatMethod;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Locale;

/** Measurements of Perennial alone. Each prints its result. */
final class Trials {
    private static final int STAGES = 10;

    private final Arena arena;
    private final Duration warmUp;
    private final Duration span;

    Trials(Arena arena, Duration warmUp, Duration span) {
        this.arena = arena;
        this.warmUp = warmUp;
        this.span = span;
    }

    void revisits(Contestant contestant, WebShape shape, int runs) throws IOException, InterruptedException {
        double[] rates = new double[runs];
        for (int run = 0; run < runs; run++) {
            rates[run] = revisitRate(contestant, shape);
        }
        print("%s: a median of %,.0f revisits/s", contestant, Quantiles.median().compute(rates));
    }

    /** Every page is due again within two seconds, so once all are fetched the crawl is 304s at full speed. */
    private double revisitRate(Contestant contestant, WebShape shape) throws IOException, InterruptedException {
        double rate;
        try (BenchWeb web = new BenchWeb(shape)) {
            Path directory = arena.prepare(contestant, web);
            Tally tally = web.tally();
            try (Job job = arena.start(contestant, directory, "--min-interval=1s", "--max-interval=2s")) {
                job.await(() -> tally.distinctPages() == shape.pages());
                job.runFor(warmUp);
                long before = tally.unchanged();
                double cpuBefore = job.cpuSeconds();
                double seconds = job.runFor(span);
                long visits = tally.unchanged() - before;
                double cpu = job.cpuSeconds() - cpuBefore;
                job.terminate();
                job.awaitEnd();
                ArchiveCheck archive = ArchiveCheck.of(directory, shape);
                rate = visits / seconds;
                print(
                        "%s: %,.0f revisits/s, %.3f ms CPU each, %,.0f MB resident; in all %,d answered 304 and %,d archived",
                        contestant,
                        rate,
                        1e3 * cpu / visits,
                        job.peakBytes() / 1e6,
                        tally.unchanged(),
                        archive.revisits());
            }
            Arena.discard(directory);
        }
        return rate;
    }

    /** CPU per page and the live heap, for each tenth of a long crawl. */
    void growth(Contestant contestant, WebShape shape) throws IOException, InterruptedException {
        try (BenchWeb web = new BenchWeb(shape)) {
            Path directory = arena.prepare(contestant, web);
            try (Job job = arena.start(contestant, directory, "--once")) {
                double cpuBefore = 0;
                int pagesBefore = 0;
                for (int stage = 1; stage <= STAGES; stage++) {
                    // The last reading comes just before the end, while there is still a process to ask.
                    long goal = Math.min((long) shape.pages() * stage / STAGES, shape.pages() * 98L / 100);
                    job.await(() -> web.tally().distinctPages() >= goal);
                    // How full the queues between the roles happen to be would drown the heap's trend.
                    web.pause(true);
                    job.awaitRest();
                    int pages = web.tally().distinctPages();
                    print(
                            "%,9d pages: %.2f ms CPU a page since the last line, %,.1f MB of live heap, %,.0f MB resident",
                            pages,
                            1e3 * (job.cpuSeconds() - cpuBefore) / (pages - pagesBefore),
                            job.liveHeapBytes() / 1e6,
                            job.peakBytes() / 1e6);
                    // Reads the meters again, to leave out the collections just forced.
                    job.await(() -> true);
                    cpuBefore = job.cpuSeconds();
                    pagesBefore = pages;
                    web.pause(false);
                }
                job.awaitEnd();
            }
            ArchiveCheck.of(directory, shape).requireComplete(web);
            Arena.discard(directory);
        }
    }

    /** A site gets one request at a time, so the requests that the server holds are as many sites. */
    void slowSites(Contestant contestant, WebShape shape) throws IOException, InterruptedException {
        try (BenchWeb web = new BenchWeb(shape)) {
            Path directory = arena.prepare(contestant, web);
            try (Job job = arena.start(contestant, directory, "--once")) {
                job.awaitEnd();
                double seconds = (System.nanoTime() - web.tally().firstRequest()) / 1e9;
                ArchiveCheck.of(directory, shape).requireComplete(web);
                print(
                        "%s: %,d of %,d sites at once; %,d pages that take %d s each in %.1f s, %,.0f MB resident",
                        contestant,
                        web.tally().mostHeld(),
                        shape.sites(),
                        shape.pages(),
                        shape.latency().toSeconds(),
                        seconds,
                        job.peakBytes() / 1e6);
            }
            Arena.discard(directory);
        }
    }

    /** Crawls a web once, or finds that done by an earlier call, and resumes the crawl with no visit due for a month. */
    void idle(WebShape shape) throws IOException, InterruptedException {
        String rarely = "--min-interval=30d";
        Path filled = arena.directory("idle-" + shape.pages());
        if (!Files.exists(filled)) {
            try (BenchWeb web = new BenchWeb(shape)) {
                Path directory = arena.prepare(Contestant.EMBEDDED, web);
                try (Job job = arena.start(Contestant.EMBEDDED, directory, "--once", rarely)) {
                    job.awaitEnd();
                }
                ArchiveCheck.of(directory, shape).requireComplete(web);
                Files.delete(directory.resolve("seeds.txt"));
                Files.move(directory, filled);
            }
        }
        try (Job job = arena.start(Contestant.EMBEDDED, filled, rarely)) {
            job.runFor(warmUp);
            double cpuBefore = job.cpuSeconds();
            double seconds = job.runFor(span);
            print(
                    "%,d scheduled pages: %.2f%% of a core, %,.0f MB resident",
                    shape.pages(), 100 * (job.cpuSeconds() - cpuBefore) / seconds, job.peakBytes() / 1e6);
            job.terminate();
            job.awaitEnd();
        }
    }

    @FormatMethod
    private static void print(String format, Object... figures) {
        System.out.println(String.format(Locale.ROOT, format, figures));
    }
}
