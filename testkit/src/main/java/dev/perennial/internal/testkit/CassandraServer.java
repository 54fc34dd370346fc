package dev.perennial.internal.testkit;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** One Cassandra node. */
final class CassandraServer {
    static final String MAIN = "org.apache.cassandra.service.CassandraDaemon";
    static final String STARTED = "Startup complete";
    static final String READY = "Starting listening for CQL clients";

    private static final List<String> OPENS = List.of(
            "java.io",
            "java.nio",
            "java.lang",
            "java.lang.reflect",
            "java.util",
            "java.util.concurrent",
            "java.util.concurrent.atomic",
            "sun.nio.ch",
            "jdk.internal.ref");
    private static final List<String> EXPORTS = List.of(
            "java.base/jdk.internal.misc",
            "java.rmi/sun.rmi.registry",
            "java.rmi/sun.rmi.server",
            "java.management.rmi/com.sun.jmx.remote.internal.rmi",
            "java.management/com.sun.jmx.remote.security");
    private static final String LOGGING = """
            <configuration>
              <appender name="out" class="ch.qos.logback.core.ConsoleAppender">
                <encoder><pattern>%date %-5level %logger{0} %msg%n</pattern></encoder>
              </appender>
              <root level="INFO"><appender-ref ref="out"/></root>
            </configuration>
            """;

    private CassandraServer() {}

    static Process start(JvmLaunch launch) throws IOException, InterruptedException {
        Path java = JdkLocator.version17();
        List<String> options = prepare(launch, configuration(launch));
        Process server = launch.start(java, options, MavenArtifacts.classPath("cassandra"), MAIN);
        return launch.awaitReady("Cassandra", server, STARTED);
    }

    /** Writes a node's files, and returns the options of its JVM. */
    static List<String> prepare(JvmLaunch launch, String configuration) throws IOException, InterruptedException {
        Path directory = launch.directory();
        Files.createDirectories(directory.resolve("triggers"));
        List<String> classPath = MavenArtifacts.classPath("cassandra");
        Path yaml = Files.writeString(directory.resolve("cassandra.yaml"), configuration);
        Files.writeString(directory.resolve("logback.xml"), LOGGING);
        String jamm = classPath.stream()
                .filter(jar -> Path.of(jar).getFileName().toString().startsWith("jamm-"))
                .findAny()
                .orElseThrow();
        List<String> options = new ArrayList<>(List.of(
                launch.throwaway() ? "-Xmx768m" : "-Xmx2g",
                launch.throwaway() ? "-XX:+UseSerialGC" : "-XX:+UseParallelGC",
                "-XX:+ExitOnOutOfMemoryError",
                "-javaagent:" + jamm,
                "-Dlogback.configurationFile=logback.xml",
                "-Dcassandra-foreground=yes",
                "-Dcassandra.config=" + yaml.toUri(),
                "-Dcassandra.storagedir=" + directory,
                "-Dcassandra.triggers_dir=" + directory.resolve("triggers"),
                "-Dcassandra.skip_wait_for_gossip_to_settle=0",
                "-Dcassandra.ring_delay_ms=1000",
                "-Dcassandra.unsafesystem=" + launch.throwaway()));
        OPENS.forEach(name -> options.add("--add-opens=java.base/" + name + "=ALL-UNNAMED"));
        EXPORTS.forEach(name -> options.add("--add-exports=" + name + "=ALL-UNNAMED"));
        return options;
    }

    static String configuration(JvmLaunch launch) {
        // With periodic sync, a lone node that is killed loses writes that it has acknowledged.
        String sync = launch.throwaway() ? "periodic\ncommitlog_sync_period: 10000ms" : "batch";
        return configuration(launch, LoopbackPorts.HOST + ":" + launch.peerPort(), sync);
    }

    static String configuration(JvmLaunch launch, String seeds, String sync) {
        return """
                cluster_name: perennial-local
                num_tokens: 1
                partitioner: Murmur3Partitioner
                endpoint_snitch: SimpleSnitch
                listen_address: %1$s
                rpc_address: %1$s
                native_transport_port: %2$d
                storage_port: %3$d
                seed_provider:
                  - class_name: org.apache.cassandra.locator.SimpleSeedProvider
                    parameters:
                      - seeds: "%5$s"
                auto_snapshot: false
                commitlog_total_space: 512MiB
                read_request_timeout: 10000ms
                write_request_timeout: 10000ms
                commitlog_sync: %4$s
                """.formatted(LoopbackPorts.HOST, launch.port(), launch.peerPort(), sync, seeds);
    }
}
