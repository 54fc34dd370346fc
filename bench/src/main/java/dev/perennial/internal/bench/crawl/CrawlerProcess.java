package dev.perennial.internal.bench.crawl;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** A crawler's process, and the servers that work for it. */
final class CrawlerProcess implements AutoCloseable {
    private static final long POLL_INTERVAL_MS = 100;
    private static final double IDLE_CPU_SECONDS = 0.15;

    private final Process process;
    private final Path log;
    private final ProcessMeter own;
    private final List<ProcessMeter> servers;
    private final ProcessMeter web = new ProcessMeter(ProcessHandle.current());
    private final long deadline;

    CrawlerProcess(ProcessBuilder command, Path directory, List<ProcessHandle> servers, Duration timeout)
            throws IOException {
        log = directory.resolve("crawler.log");
        this.servers = servers.stream().map(ProcessMeter::new).toList();
        process = command.directory(directory.toFile())
                .redirectErrorStream(true)
                .redirectOutput(log.toFile())
                .start();
        own = new ProcessMeter(process.toHandle());
        deadline = System.nanoTime() + timeout.toNanos();
    }

    /** Waits, reading the meters, and fails if the crawler ends first or is out of time. */
    void await(BooleanSupplier condition) throws InterruptedException {
        while (true) {
            boolean alive = process.isAlive();
            meters().forEach(ProcessMeter::read);
            web.read();
            if (condition.getAsBoolean()) {
                return;
            }
            if (!alive || System.nanoTime() - deadline > 0) {
                throw new IllegalStateException(
                        "the crawler " + (alive ? "is out of time" : "ended early") + "; see " + log);
            }
            process.waitFor(POLL_INTERVAL_MS, TimeUnit.MILLISECONDS);
        }
    }

    /** Lets it run, and returns for exactly how many seconds. */
    double runFor(Duration span) throws InterruptedException {
        long start = System.nanoTime();
        await(() -> System.nanoTime() - start >= span.toNanos());
        return (System.nanoTime() - start) / 1e9;
    }

    /** Waits for a second in which it has had next to nothing to do. */
    void awaitIdle() throws InterruptedException {
        double before;
        do {
            before = cpuSeconds();
            runFor(Duration.ofSeconds(1));
        } while (cpuSeconds() - before > IDLE_CPU_SECONDS * (1 + servers.size()));
    }

    void awaitEnd() throws InterruptedException {
        await(() -> !process.isAlive());
        if (process.exitValue() != 0) {
            throw new IllegalStateException("the crawler ended with status " + process.exitValue() + "; see " + log);
        }
    }

    /** The end of its input tells a peer to finish its files and stop. */
    void endInput() throws IOException {
        process.getOutputStream().close();
    }

    /** Sends SIGTERM. */
    void terminate() {
        process.destroy();
    }

    /** Of the crawler and its servers together. */
    double cpuSeconds() {
        return meters().mapToLong(meter -> meter.cpu().toNanos()).sum() / 1e9;
    }

    double serverCpuSeconds() {
        return cpuSeconds() - own.cpu().toNanos() / 1e9;
    }

    /** Of this process, which is the web server. */
    double webCpuSeconds() {
        return web.cpu().toNanos() / 1e9;
    }

    /** Of the crawler alone. */
    long peakBytes() {
        return own.peakBytes();
    }

    /**
     * The least of three readings, since the JVM skips the garbage collection before one while native code holds an
     * array.
     */
    long liveHeapBytes() throws IOException {
        return Math.min(heapAfterGc(), Math.min(heapAfterGc(), heapAfterGc()));
    }

    private long heapAfterGc() throws IOException {
        String jcmd = Path.of(System.getProperty("java.home"), "bin", "jcmd").toString();
        Process histogram = new ProcessBuilder(jcmd, String.valueOf(process.pid()), "GC.class_histogram")
                .redirectErrorStream(true)
                .start();
        String table = new String(histogram.getInputStream().readAllBytes(), UTF_8);
        Matcher total = Pattern.compile("Total +\\d+ +(\\d+)").matcher(table);
        if (!total.find()) {
            throw new IOException("jcmd gave no histogram: " + table);
        }
        return Long.parseLong(total.group(1));
    }

    private Stream<ProcessMeter> meters() {
        return Stream.concat(Stream.of(own), servers.stream());
    }

    @Override
    public void close() {
        process.destroyForcibly().onExit().join();
    }
}
