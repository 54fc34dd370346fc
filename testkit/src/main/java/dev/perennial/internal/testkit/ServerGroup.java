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
public record ServerGroup(Program program, List<Node> nodes, String addresses) {
    /** Brokers that are also the controllers. */
    public static ServerGroup kafka(Path directory, int size) throws IOException, InterruptedException {
        Program program = new Program(Artifacts.classPath("kafka"), KafkaServer.MAIN, Artifacts.buildDirectory());
        List<Launch> launches = launches(directory, "kafka", size);
        String voters = IntStream.range(0, size)
                .mapToObj(
                        i -> (i + 1) + "@" + Ports.HOST + ":" + launches.get(i).peerPort())
                .collect(Collectors.joining(","));
        List<Node> nodes = new ArrayList<>();
        for (Launch launch : launches) {
            Map<String, String> settings = KafkaServer.settings(launch);
            settings.put("node.id", String.valueOf(nodes.size() + 1));
            settings.put("controller.quorum.voters", voters);
            settings.put("offsets.topic.replication.factor", String.valueOf(size));
            settings.put("min.insync.replicas", String.valueOf(size / 2 + 1));
            // On a busy machine a restarted broker may wait long for the others, and by default gives up in a minute.
            settings.put("initial.broker.registration.timeout.ms", "240000");
            KafkaServer.prepare(launch, settings);
            nodes.add(new Node(
                    program, launch.directory(), KafkaServer.OPTIONS, List.of(KafkaServer.FILE), KafkaServer.STARTED));
        }
        return new ServerGroup(program, nodes, addresses(launches, Launch::port));
    }

    /** A ring of seeds with fixed tokens, which can all start at once. */
    public static ServerGroup cassandra(Path directory, int size) throws IOException, InterruptedException {
        Program program = new Program(
                Jdks.version17(), Artifacts.classPath("cassandra"), CassandraServer.MAIN, Artifacts.buildDirectory());
        List<Launch> launches = launches(directory, "cassandra", size);
        List<Node> nodes = new ArrayList<>();
        for (Launch launch : launches) {
            long token = Long.MIN_VALUE + 1 + nodes.size() * Long.divideUnsigned(-1, size);
            String configuration = CassandraServer.configuration(launch, addresses(launches, Launch::peerPort), "batch")
                    + "auto_bootstrap: false\ninitial_token: '" + token + "'\n";
            List<String> options = CassandraServer.prepare(launch, configuration);
            // The last of two values counts. A node that is killed needs its system tables.
            options.add("-Dcassandra.unsafesystem=false");
            // A node forgets a seed that has not yet announced its token and is silent for this long.
            options.add("-Dcassandra.ring_delay_ms=15000");
            nodes.add(new Node(program, launch.directory(), options, List.of(), CassandraServer.STARTED));
        }
        return new ServerGroup(program, nodes, addresses(launches, Launch::port));
    }

    private static List<Launch> launches(Path directory, String name, int size) {
        return IntStream.rangeClosed(1, size)
                .mapToObj(i -> new Launch(directory.resolve(name + "-" + i), Ports.free(), Ports.free(), true))
                .toList();
    }

    private static String addresses(List<Launch> launches, Function<Launch, Integer> port) {
        return launches.stream()
                .map(launch -> Ports.HOST + ":" + port.apply(launch))
                .collect(Collectors.joining(","));
    }
}
