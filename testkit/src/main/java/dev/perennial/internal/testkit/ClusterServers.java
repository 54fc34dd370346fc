package dev.perennial.internal.testkit;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;

/**
 * A real Kafka and a real Cassandra for tests: containers where a Docker engine answers, otherwise child JVMs. Each
 * starts when first asked for, serves every test of this JVM and dies with it. Tests keep apart by {@link #uniqueName}.
 */
public final class ClusterServers {
    private static final AtomicInteger NAMES = new AtomicInteger();
    private static final Map<String, CompletableFuture<String>> ADDRESSES = new ConcurrentHashMap<>();

    private interface Starter {
        Process start(JvmLaunch launch) throws IOException, InterruptedException;
    }

    private ClusterServers() {}

    /** Begins to start both servers side by side, and returns at once. */
    @SuppressWarnings("FutureReturnValueIgnored") // A failure surfaces when the address is asked for.
    public static void startBoth() {
        startingKafka();
        startingCassandra();
    }

    /** Waits for the broker and returns its HOST:PORT. */
    public static String kafka() {
        return startingKafka().join();
    }

    /** Waits for the node and returns its HOST:PORT. */
    public static String cassandra() {
        return startingCassandra().join();
    }

    /** A new name that suits both a keyspace and a topic prefix. */
    public static String uniqueName() {
        return "test" + NAMES.incrementAndGet();
    }

    private static CompletableFuture<String> startingKafka() {
        return starting("kafka", ServerContainers::startKafka, KafkaServer::start);
    }

    private static CompletableFuture<String> startingCassandra() {
        return starting("cassandra", ServerContainers::startCassandra, CassandraServer::start);
    }

    private static CompletableFuture<String> starting(String name, Callable<String> container, Starter child) {
        return ADDRESSES.computeIfAbsent(
                name,
                unused -> ParallelStarts.call(
                        () -> ServerContainers.available() ? container.call() : startChild(name, child)));
    }

    private static String startChild(String name, Starter starter) throws IOException, InterruptedException {
        Path directory =
                Files.createTempDirectory(Files.createDirectories(MavenArtifacts.buildDirectory()), name + "-run-");
        JvmLaunch launch = new JvmLaunch(directory, LoopbackPorts.free(), LoopbackPorts.free(), true);
        Process server = starter.start(launch);
        Runtime.getRuntime().addShutdownHook(new Thread(() -> discard(server, launch)));
        return launch.address();
    }

    /** Keeps only the log, as {@code testkit/target/NAME-run.log}. */
    private static void discard(Process server, JvmLaunch launch) {
        server.destroyForcibly().onExit().join();
        Path directory = launch.directory();
        String kept = directory.getFileName().toString().replaceAll("-\\d+$", ".log");
        launch.log().toFile().renameTo(directory.resolveSibling(kept).toFile());
        try (Stream<Path> files = Files.walk(directory)) {
            files.sorted(Comparator.reverseOrder())
                    .forEach(file -> file.toFile().delete());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
