package dev.perennial.internal.testkit;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * The nodes of one Kafka or Cassandra cluster on loopback, ready to be started. What a node has acknowledged survives
 * its being killed, and it notices failures with the server's default timeouts.
 *
 * @param addresses HOST:PORT of each node, separated by commas
 */
public record ServerGroup(JavaProgram program, List<ChildJvm> nodes, String addresses) {
    /** Brokers that are also the controllers. */
    public static ServerGroup kafka(Path directory, int size) throws IOException, InterruptedException {
        JavaProgram program =
                new JavaProgram(MavenArtifacts.classPath("kafka"), KafkaServer.MAIN, MavenArtifacts.buildDirectory());
        List<JvmLaunch> launches = launches(directory, "kafka", size);
        String voters = IntStream.range(0, size)
                .mapToObj(i -> (i + 1) + "@" + LoopbackPorts.HOST + ":"
                        + launches.get(i).peerPort())
                .collect(Collectors.joining(","));
        List<ChildJvm> nodes = new ArrayList<>();
        for (JvmLaunch launch : launches) {
            Map<String, String> settings = KafkaServer.settings(launch);
            settings.put("node.id", String.valueOf(nodes.size() + 1));
            settings.put("controller.quorum.voters", voters);
            settings.put("offsets.topic.replication.factor", String.valueOf(size));
            settings.put("min.insync.replicas", String.valueOf(size / 2 + 1));
            // On a busy machine a restarted broker may wait long for the others, and by default gives up in a minute.
            settings.put("initial.broker.registration.timeout.ms", "240000");
            KafkaServer.prepare(launch, settings);
            nodes.add(new ChildJvm(
                    program, launch.directory(), KafkaServer.OPTIONS, List.of(KafkaServer.FILE), KafkaServer.STARTED));
        }
        return new ServerGroup(program, nodes, addresses(launches, JvmLaunch::port));
    }

    /** A ring of seeds with fixed tokens, which can all start at once. */
    public static ServerGroup cassandra(Path directory, int size) throws IOException, InterruptedException {
        JavaProgram program = new JavaProgram(
                JdkLocator.version17(),
                MavenArtifacts.classPath("cassandra"),
                CassandraServer.MAIN,
                MavenArtifacts.buildDirectory());
        List<JvmLaunch> launches = launches(directory, "cassandra", size);
        List<ChildJvm> nodes = new ArrayList<>();
        for (JvmLaunch launch : launches) {
            long token = Long.MIN_VALUE + 1 + nodes.size() * Long.divideUnsigned(-1, size);
            String configuration =
                    CassandraServer.configuration(launch, addresses(launches, JvmLaunch::peerPort), "batch")
                            + "auto_bootstrap: false\ninitial_token: '" + token + "'\n";
            List<String> options = CassandraServer.prepare(launch, configuration);
            // The last of two values counts. A node that is killed needs its system tables.
            options.add("-Dcassandra.unsafesystem=false");
            // A node forgets a seed that has not yet announced its token and is silent for this long.
            options.add("-Dcassandra.ring_delay_ms=15000");
            nodes.add(new ChildJvm(program, launch.directory(), options, List.of(), CassandraServer.STARTED));
        }
        return new ServerGroup(program, nodes, addresses(launches, JvmLaunch::port));
    }

    private static List<JvmLaunch> launches(Path directory, String name, int size) {
        return IntStream.rangeClosed(1, size)
                .mapToObj(i -> new JvmLaunch(
                        directory.resolve(name + "-" + i), LoopbackPorts.free(), LoopbackPorts.free(), true))
                .toList();
    }

    private static String addresses(List<JvmLaunch> launches, Function<JvmLaunch, Integer> port) {
        return launches.stream()
                .map(launch -> LoopbackPorts.HOST + ":" + port.apply(launch))
                .collect(Collectors.joining(","));
    }
}
