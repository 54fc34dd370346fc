package dev.perennial.internal.testkit;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.testcontainers.DockerClientFactory;
import org.testcontainers.containers.GenericContainer;
import org.testcontainers.containers.wait.strategy.Wait;

/** The servers as containers, which Testcontainers removes when this process ends. */
final class ServerContainers {
    private static final Duration START_TIMEOUT = Duration.ofMinutes(5);

    private ServerContainers() {}

    /** Testcontainers is slow and loud about a missing engine, so it is asked only where there is a sign of one. */
    static boolean available() {
        String home = System.getProperty("user.home");
        boolean sign = System.getenv("DOCKER_HOST") != null
                || Stream.of(
                                "/var/run/docker.sock",
                                home + "/.docker/run/docker.sock",
                                System.getenv().getOrDefault("XDG_RUNTIME_DIR", "/run") + "/docker.sock")
                        .map(Path::of)
                        .anyMatch(Files::exists);
        return sign && DockerClientFactory.instance().isDockerAvailable();
    }

    static String startKafka() throws IOException {
        // A broker tells clients its own address, so the port on the host has to be known beforehand.
        int port = LoopbackPorts.free();
        String address = DockerClientFactory.instance().dockerHostIpAddress() + ":" + port;
        GenericContainer<?> kafka = new GenericContainer<>("apache/kafka:" + MavenArtifacts.version("kafka"));
        KafkaServer.settings("0.0.0.0", port, 9093, address)
                .forEach((key, value) ->
                        kafka.addEnv("KAFKA_" + key.toUpperCase(Locale.ROOT).replace('.', '_'), value));
        // The broker also reaches itself at that address, so the port is the same inside and out.
        kafka.setPortBindings(List.of(port + ":" + port));
        kafka.addExposedPort(port);
        start(kafka, "Kafka Server started");
        return address;
    }

    static String startCassandra() throws IOException {
        GenericContainer<?> cassandra = new GenericContainer<>("cassandra:" + MavenArtifacts.version("cassandra"));
        cassandra.addExposedPort(9042);
        cassandra.addEnv("MAX_HEAP_SIZE", "768M");
        cassandra.addEnv("HEAP_NEWSIZE", "128M");
        cassandra.addEnv("JVM_EXTRA_OPTS", "-Dcassandra.skip_wait_for_gossip_to_settle=0");
        start(cassandra, CassandraServer.READY);
        return cassandra.getHost() + ":" + cassandra.getMappedPort(9042);
    }

    private static void start(GenericContainer<?> container, String readyLine) {
        container.setWaitStrategy(
                Wait.forLogMessage(".*" + readyLine + ".*\\n", 1).withStartupTimeout(START_TIMEOUT));
        container.start();
    }
}
