package dev.perennial.internal.testkit;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;

/** One Kafka and one Cassandra for benchmarks, set up as {@code deploy/local-cluster} does it, but on free ports. */
public final class DurableServers implements AutoCloseable {
    private final JvmLaunch kafka;
    private final JvmLaunch cassandra;
    private final List<ProcessHandle> processes = new ArrayList<>();

    private DurableServers(Path directory) {
        kafka = new JvmLaunch(directory.resolve("kafka"), LoopbackPorts.free(), LoopbackPorts.free(), false);
        cassandra = new JvmLaunch(directory.resolve("cassandra"), LoopbackPorts.free(), LoopbackPorts.free(), false);
    }

    public static DurableServers start(Path directory) {
        DurableServers servers = new DurableServers(directory.toAbsolutePath());
        List<CompletableFuture<Process>> starts = List.of(
                ParallelStarts.call(() -> KafkaServer.start(servers.kafka)),
                ParallelStarts.call(() -> CassandraServer.start(servers.cassandra)));
        try {
            CompletableFuture.allOf(starts.get(0), starts.get(1)).join();
        } catch (CompletionException e) {
            starts.stream()
                    .filter(start -> !start.isCompletedExceptionally())
                    .forEach(start -> start.join().destroyForcibly());
            throw e;
        }
        starts.forEach(start -> servers.processes.add(start.join().toHandle()));
        return servers;
    }

    public String kafka() {
        return kafka.address();
    }

    public String cassandra() {
        return cassandra.address();
    }

    public List<ProcessHandle> processes() {
        return List.copyOf(processes);
    }

    @Override
    public void close() {
        processes.forEach(ProcessHandle::destroyForcibly);
        processes.forEach(process -> process.onExit().join());
    }
}
