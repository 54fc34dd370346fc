package dev.perennial.internal.testkit;

import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** One Kafka broker that is its own controller. */
final class KafkaServer {
    static final String MAIN = "kafka.Kafka";
    static final String FILE = "server.properties";
    static final String STARTED = "Kafka Server started";
    static final List<String> OPTIONS = List.of(
            "-Xmx512m",
            "-Dorg.slf4j.simpleLogger.showDateTime=true",
            "-Dorg.slf4j.simpleLogger.dateTimeFormat=yyyy-MM-dd HH:mm:ss.SSS");
    private static final String CLUSTER_ID = "cGVyZW5uaWFsLWxvY2FsMQ";

    private KafkaServer() {}

    /** The settings of a single node, wherever it runs. */
    static Map<String, String> settings(String bindHost, int port, int controllerPort, String advertised) {
        Map<String, String> settings = new TreeMap<>();
        settings.put("process.roles", "broker,controller");
        settings.put("node.id", "1");
        settings.put("controller.quorum.voters", "1@" + LoopbackPorts.HOST + ":" + controllerPort);
        settings.put("controller.listener.names", "CONTROLLER");
        settings.put(
                "listeners",
                "PLAINTEXT://" + bindHost + ":" + port + ",CONTROLLER://" + LoopbackPorts.HOST + ":" + controllerPort);
        settings.put("advertised.listeners", "PLAINTEXT://" + advertised);
        settings.put("listener.security.protocol.map", "PLAINTEXT:PLAINTEXT,CONTROLLER:PLAINTEXT");
        settings.put("group.initial.rebalance.delay.ms", "0");
        settings.put("offsets.topic.num.partitions", "4");
        settings.put("offsets.topic.replication.factor", "1");
        settings.put("transaction.state.log.replication.factor", "1");
        settings.put("transaction.state.log.min.isr", "1");
        settings.put("log.cleaner.dedupe.buffer.size", "8388608");
        return settings;
    }

    static Map<String, String> settings(JvmLaunch launch) {
        return settings(LoopbackPorts.HOST, launch.port(), launch.peerPort(), launch.address());
    }

    static Process start(JvmLaunch launch) throws IOException, InterruptedException {
        return start(launch, settings(launch));
    }

    static Process start(JvmLaunch launch, Map<String, String> settings) throws IOException, InterruptedException {
        prepare(launch, settings);
        Process server = launch.start(JdkLocator.current(), OPTIONS, MavenArtifacts.classPath("kafka"), MAIN, FILE);
        return launch.awaitReady("Kafka", server, STARTED);
    }

    /** Writes a broker's settings, and formats its directory if that is new. */
    static void prepare(JvmLaunch launch, Map<String, String> settings) throws IOException, InterruptedException {
        Files.createDirectories(launch.directory());
        settings.put("log.dirs", "data");
        Files.write(
                launch.directory().resolve(FILE),
                settings.entrySet().stream().map(Object::toString).toList());
        if (!Files.exists(launch.directory().resolve("data/meta.properties"))) {
            Process format = launch.start(
                    JdkLocator.current(),
                    OPTIONS,
                    MavenArtifacts.classPath("kafka"),
                    "kafka.tools.StorageTool",
                    "format",
                    "-t",
                    CLUSTER_ID,
                    "-c",
                    FILE);
            if (format.waitFor() != 0) {
                throw new ServerException("Kafka could not format its directory; see " + launch.log());
            }
        }
    }
}
