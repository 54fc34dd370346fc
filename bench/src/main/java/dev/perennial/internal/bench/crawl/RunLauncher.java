package dev.perennial.internal.bench.crawl;

import com.google.common.io.MoreFiles;
import com.google.common.io.RecursiveDeleteOption;
import dev.perennial.internal.admin.audit.Author;
import dev.perennial.internal.admin.collection.CollectionAdmin;
import dev.perennial.internal.admin.collection.CollectionSpec;
import dev.perennial.internal.core.settings.Settings;
import dev.perennial.internal.runtime.ProcessContext;
import dev.perennial.internal.runtime.backend.BackendSettings;
import dev.perennial.internal.runtime.backend.CrawlBackend;
import dev.perennial.internal.testkit.DurableServers;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** Gives each run a directory and starts its crawler. Kafka and Cassandra start once, when first needed. */
final class RunLauncher implements AutoCloseable {
    private final Path root;
    private final Path launcher;
    private final Duration timeout;
    private @Nullable DurableServers servers;
    private int keyspaces;

    RunLauncher(Path root, Path launcher, Duration timeout) throws IOException {
        this.root = Files.createDirectories(root).toAbsolutePath();
        this.launcher = launcher.toAbsolutePath();
        this.timeout = timeout;
    }

    Path directory(String name) {
        return root.resolve(name);
    }

    /** A new directory that holds the web's seeds. */
    Path prepare(MeasuredCrawler measuredCrawler, BenchWeb web) throws IOException {
        Path directory = Files.createTempDirectory(root, measuredCrawler + "-");
        Files.write(directory.resolve("seeds.txt"), web.seeds());
        return directory;
    }

    /** The flags are for Perennial, which gets no others but those that say where things are, and no delay. */
    CrawlerProcess start(MeasuredCrawler measuredCrawler, Path directory, String... flags)
            throws IOException, InterruptedException {
        if (measuredCrawler.isPeer()) {
            return new CrawlerProcess(PeerCommands.command(measuredCrawler, directory), directory, List.of(), timeout);
        }
        List<String> command =
                new ArrayList<>(List.of(launcher.toString(), "crawl", "--delay=0", "--http=127.0.0.1:0"));
        command.addAll(List.of(flags));
        if (Files.exists(directory.resolve("seeds.txt"))) {
            command.add("--seeds=seeds.txt");
        }
        List<ProcessHandle> helpers = List.of();
        if (measuredCrawler == MeasuredCrawler.CLUSTER) {
            DurableServers cluster = servers();
            String name = "run" + ++keyspaces;
            command.addAll(List.of(
                    "--kafka=" + cluster.kafka(),
                    "--cassandra=" + cluster.cassandra(),
                    "--keyspace=" + name,
                    "--topic-prefix=" + name + "."));
            helpers = cluster.processes();
        }
        return new CrawlerProcess(new ProcessBuilder(command), directory, helpers, timeout);
    }

    /** Like {@link #start}, but first makes each seed a collection of its own. */
    CrawlerProcess startWithCollections(MeasuredCrawler measuredCrawler, Path directory, String... flags)
            throws IOException, InterruptedException {
        Settings settings = Settings.DEFAULTS.with(
                BackendSettings.DATA, directory.resolve("perennial-data").toString());
        if (measuredCrawler == MeasuredCrawler.CLUSTER) {
            String name = "run" + (keyspaces + 1);
            settings = settings.with(BackendSettings.KAFKA, servers().kafka())
                    .with(BackendSettings.CASSANDRA, servers().cassandra())
                    .with(BackendSettings.KEYSPACE, name)
                    .with(BackendSettings.TOPIC_PREFIX, name + ".");
        }
        ProcessContext context =
                new ProcessContext(settings, InstantSource.system(), CompletableFuture::new, System.out::println);
        List<String> seeds = Files.readAllLines(directory.resolve("seeds.txt"));
        Files.delete(directory.resolve("seeds.txt"));
        try (CrawlBackend backend = CrawlBackend.attachOrCreate(context.backendConfig())) {
            CollectionAdmin collections = context.adminOf(backend).collections();
            for (int site = 0; site < seeds.size(); site++) {
                collections.add(
                        new CollectionSpec(
                                "site" + site,
                                null,
                                false,
                                Map.of(),
                                List.of(new CollectionSpec.Seed(seeds.get(site), null, null)),
                                Map.of("delay", List.of("0")),
                                Map.of()),
                        Author.ofProcess());
            }
        }
        return start(measuredCrawler, directory, flags);
    }

    private DurableServers servers() throws IOException {
        if (servers == null) {
            discard(directory("servers"));
            servers = DurableServers.start(directory("servers"));
        }
        return servers;
    }

    /** The directory of a run that failed is not discarded, since its log says why. */
    static void discard(Path directory) throws IOException {
        if (Files.exists(directory)) {
            MoreFiles.deleteRecursively(directory, RecursiveDeleteOption.ALLOW_INSECURE);
        }
    }

    @Override
    public void close() throws IOException {
        if (servers != null) {
            servers.close();
            discard(directory("servers"));
        }
    }
}
