package dev.perennial.internal.bench.soak;

import dev.perennial.internal.archive.index.VersionIndex;
import dev.perennial.internal.bench.DiskUsage;
import dev.perennial.internal.cli.Main;
import dev.perennial.internal.cli.output.CommandInvocation;
import dev.perennial.internal.core.settings.Settings;
import dev.perennial.internal.runtime.backend.BackendConfig;
import dev.perennial.internal.runtime.backend.BackendSettings;
import dev.perennial.internal.runtime.backend.CrawlBackend;
import dev.perennial.internal.testkit.ChildJvm;
import dev.perennial.internal.testkit.ServerGroup;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import javax.management.JMException;

/**
 * Measures the bytes on disk that a first visit, an unchanged revisit and a changed one add, on one Kafka broker and one
 * Cassandra node of its own. Arguments: a new directory to work in, one of HTML files, and how many sites serve them.
 */
public final class StorageCost {
    private static final List<String> TABLES = List.of("known_urls", "visits", "shelves");

    private final Path directory;
    private final DirectoryWeb web;
    private final ServerGroup kafka;
    private final ServerGroup cassandra;
    private final Map<String, Long> sizes = new HashMap<>();

    private StorageCost(Path directory, DirectoryWeb web) throws IOException, InterruptedException {
        this.directory = directory;
        this.web = web;
        kafka = ServerGroup.kafka(directory, 1);
        cassandra = ServerGroup.cassandra(directory, 1);
    }

    public static void main(String[] args) throws IOException, InterruptedException, JMException {
        if (args.length != 3) {
            System.err.println("usage: soak.StorageCost WORK_DIR HTML_DIR SITES");
            System.exit(2);
        }
        try (DirectoryWeb web = new DirectoryWeb(Path.of(args[1]), Integer.parseInt(args[2]))) {
            new StorageCost(Files.createDirectory(Path.of(args[0]).toAbsolutePath()), web).run();
        }
    }

    private void run() throws IOException, InterruptedException, JMException {
        List<ChildJvm> nodes = List.of(kafka.nodes().get(0), cassandra.nodes().get(0));
        try {
            for (ChildJvm node : nodes) {
                node.start();
            }
            for (ChildJvm node : nodes) {
                node.awaitReady();
            }
            System.out.printf("Pages of %.0f bytes on average. Bytes added by each visit:%n", web.meanPageBytes());
            long pages = pass("first", Long.MAX_VALUE, "--once");
            pass("unchanged", pages, "--for=30m");
            web.startChanging();
            pass("changed", pages, "--for=30m");
        } finally {
            nodes.forEach(ChildJvm::kill);
        }
    }

    /** Crawls until the crawl ends or has made about so many visits, and returns their number. */
    private long pass(String name, long wanted, String until) throws IOException, JMException {
        long before = web.answers();
        CompletableFuture<Void> stop = new CompletableFuture<>();
        List<String> args = new ArrayList<>(List.of(
                "crawl", until, "--delay=0", "--min-interval=5s", "--max-interval=5s", "--http=off", "--partitions=2"));
        args.addAll(List.of(
                "--kafka", kafka.addresses(), "--cassandra", cassandra.addresses(), "--data", directory.toString()));
        args.addAll(web.seeds());
        CommandInvocation invocation = new CommandInvocation(
                Map.of(),
                InputStream.nullInputStream(),
                System.out,
                System.err,
                CommandInvocation.Style.PLAIN,
                InstantSource.system(),
                stop::copy);
        CompletableFuture<Integer> status = CompletableFuture.supplyAsync(
                () -> Main.run(invocation, args.toArray(String[]::new)), task -> new Thread(task).start());
        while (!status.isDone() && web.answers() - before < wanted) {
            LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(50));
        }
        stop.complete(null);
        if (status.join() != 0) {
            throw new IllegalStateException("the crawl failed");
        }
        long visits = web.answers() - before;
        StringBuilder line = new StringBuilder(name + " (" + visits + " visits):");
        measure().forEach((part, bytes) -> {
            line.append(String.format(" %s %d,", part, (bytes - sizes.getOrDefault(part, 0L)) / visits));
            sizes.put(part, bytes);
        });
        System.out.printf("%s and a page's state is %.0f%n", line, meanStateBytes());
        return visits;
    }

    private Map<String, Long> measure() throws IOException, JMException {
        Map<String, Long> bytes = new LinkedHashMap<>();
        try (JvmProbe probe = new JvmProbe(cassandra.nodes().get(0))) {
            for (String table : TABLES) {
                probe.flush("perennial", table);
                probe.compact("perennial", table);
                bytes.put(table, probe.diskBytes("perennial", table));
            }
        }
        bytes.put("warc", DiskUsage.of(directory.resolve("warc")));
        Path changes = kafka.nodes().get(0).directory().resolve("data/perennial.changes-0");
        bytes.put("changes", DiskUsage.of(changes, name -> name.endsWith(".log")));
        return bytes;
    }

    /** What a page takes in its time bucket. In so small a crawl the buckets' own table is mostly journal. */
    private double meanStateBytes() {
        Settings settings = Settings.DEFAULTS
                .with(BackendSettings.KAFKA, kafka.addresses())
                .with(BackendSettings.CASSANDRA, cassandra.addresses());
        try (CrawlBackend backend = CrawlBackend.attach(BackendConfig.from(settings))) {
            return new VersionIndex(backend.store())
                    .latest(web.urlsOfOneSite()).values().stream()
                            .mapToInt(latest -> latest.getPage().getSerializedSize())
                            .average()
                            .orElseThrow();
        }
    }
}
