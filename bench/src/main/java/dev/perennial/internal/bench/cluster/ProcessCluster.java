package dev.perennial.internal.bench.cluster;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.Lists;
import com.google.protobuf.ByteString;
import dev.perennial.internal.bus.MessageEnvelope;
import dev.perennial.internal.bus.Topic;
import dev.perennial.internal.cli.Main;
import dev.perennial.internal.core.settings.Settings;
import dev.perennial.internal.runtime.backend.BackendConfig;
import dev.perennial.internal.runtime.backend.BackendSettings;
import dev.perennial.internal.runtime.backend.CrawlBackend;
import dev.perennial.internal.store.DataDirectory;
import dev.perennial.internal.testkit.ChildJvm;
import dev.perennial.internal.testkit.JavaProgram;
import dev.perennial.internal.testkit.ServerGroup;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Kafka, Cassandra and Perennial's services, each a process of its own on loopback. Closing kills them all. */
public final class ProcessCluster implements AutoCloseable {
    private static final List<String> SERVICE_JVM = List.of("-Xmx128m", "-XX:+ExitOnOutOfMemoryError");

    private final Path directory;
    private final ServerGroup kafka;
    private final ServerGroup cassandra;
    private final JavaProgram perennial;
    private final List<String> flags;
    private final Map<ClusterTier, List<ChildJvm>> nodesByTier = new EnumMap<>(ClusterTier.class);
    private final List<ChildJvm> allNodes = new CopyOnWriteArrayList<>();
    private @Nullable CrawlBackend backend;

    /**
     * Prepares the files, and starts nothing.
     *
     * @param directory a new or empty one, for all data and logs
     * @param servers the number of brokers, and of Cassandra nodes
     * @param crawlFlags for every service
     */
    public ProcessCluster(Path directory, int servers, List<String> crawlFlags)
            throws IOException, InterruptedException {
        this.directory = Files.createDirectories(directory).toAbsolutePath();
        try (Stream<Path> present = Files.list(directory)) {
            if (present.findAny().isPresent()) {
                throw new IOException(directory + " is not empty");
            }
        }
        Path programs = Files.createDirectory(this.directory.resolve("programs"));
        perennial = new JavaProgram(ClassPathCopy.in(programs), Main.class.getName(), programs);
        kafka = ServerGroup.kafka(this.directory, servers);
        cassandra = ServerGroup.cassandra(this.directory, servers);
        flags = new ArrayList<>(List.of(
                "--kafka=" + kafka.addresses(),
                "--cassandra=" + cassandra.addresses(),
                "--replication=" + servers,
                "--data=" + this.directory.resolve("shared"),
                "--allow-net=127.0.0.0/8",
                "--http=off"));
        flags.addAll(crawlFlags);
        ClusterTier.SERVICES.forEach(tier -> nodesByTier.put(tier, new CopyOnWriteArrayList<>()));
        nodesByTier.put(ClusterTier.KAFKA, kafka.nodes());
        nodesByTier.put(ClusterTier.CASSANDRA, cassandra.nodes());
        allNodes.addAll(kafka.nodes());
        allNodes.addAll(cassandra.nodes());
    }

    /** Starts the servers, then so many of each service all at once, and waits until they run. */
    public void start(int ofEachService) throws IOException, InterruptedException {
        for (ChildJvm server : allNodes) {
            server.start();
        }
        awaitAll();
        for (ClusterTier tier : ClusterTier.SERVICES) {
            for (int i = 0; i < ofEachService; i++) {
                add(tier);
            }
        }
        awaitAll();
        backend = CrawlBackend.open(BackendConfig.from(Settings.DEFAULTS
                .with(BackendSettings.KAFKA, kafka.addresses())
                .with(BackendSettings.CASSANDRA, cassandra.addresses())
                .with(BackendSettings.DATA, directory.resolve("shared").toString())));
    }

    /** For checks that read the files as an outside tool would. */
    public Path archiveDirectory() {
        return DataDirectory.archive(directory.resolve("shared"));
    }

    private void awaitAll() throws IOException, InterruptedException {
        for (ChildJvm node : allNodes) {
            node.awaitReady();
        }
    }

    /** Starts one more of a service, and does not wait for it. */
    public synchronized ChildJvm add(ClusterTier service) throws IOException {
        long number = 1
                + allNodes.stream()
                        .filter(node -> node.toString().startsWith(service.label()))
                        .count();
        ChildJvm node = new ChildJvm(
                perennial,
                directory.resolve(service.label() + "-" + number),
                SERVICE_JVM,
                Stream.concat(Stream.of(service.label()), flags.stream()).toList(),
                "is running");
        allNodes.add(node);
        nodes(service).add(node);
        node.start();
        return node;
    }

    /** Stops a service for good with SIGTERM, and returns its exit status. */
    public int remove(ClusterTier service, ChildJvm node) throws InterruptedException {
        nodes(service).remove(node);
        return node.terminate();
    }

    public List<ChildJvm> nodes(ClusterTier tier) {
        return requireNonNull(nodesByTier.get(tier));
    }

    /** Describes the processes that have ended without being told to. */
    public List<String> unexpectedExits() {
        List<String> exits = new ArrayList<>();
        allNodes.forEach(node -> node.unexpectedExit()
                .ifPresent(status -> exits.add(node + " ended with status " + status + "; see " + node.log())));
        return exits;
    }

    /** Makes every later start cheaper, for about half a minute of CPU. To be called once the crawl is under way. */
    public void shareClasses() throws IOException, InterruptedException {
        for (JavaProgram program : List.of(perennial, kafka.program(), cassandra.program())) {
            program.shareClasses();
        }
    }

    /** This process's own connection to the servers. */
    public CrawlBackend backend() {
        return requireNonNull(backend, "the cluster has not been started");
    }

    /** Produces plain URLs to the seeds topic. */
    public void seed(List<String> urls) {
        backend()
                .bus()
                .sendAll(urls.stream()
                        .map(url -> new MessageEnvelope<>(Topic.SEEDS, url, ByteString.copyFromUtf8(url)))
                        .toList());
    }

    @Override
    public void close() {
        try {
            if (backend != null) {
                backend.close();
            }
        } finally {
            // Services first, or their logs would end with an outage.
            Lists.reverse(allNodes).forEach(ChildJvm::kill);
        }
    }
}
