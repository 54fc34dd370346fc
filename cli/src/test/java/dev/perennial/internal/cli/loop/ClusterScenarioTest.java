package dev.perennial.internal.cli.loop;

import static dev.perennial.internal.cli.loop.ObservedWeb.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.base.Splitter;
import dev.perennial.internal.bus.MessageEnvelope;
import dev.perennial.internal.cli.ChildProcess;
import dev.perennial.internal.cli.ClusterPlace;
import dev.perennial.internal.cli.Perennial;
import dev.perennial.internal.proto.SchedulerMessage;
import dev.perennial.internal.testkit.ClusterServers;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.StringSerializer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;

/** The scenario on real Kafka and Cassandra, with nine processes that all start at once on empty servers. */
class ClusterScenarioTest extends CrawlScenario {
    private static final int PARTITIONS = 4;
    private static final Pattern OWNED = Pattern.compile("owns partitions \\[(.*)]");

    private final List<ChildProcess> schedulers = new ArrayList<>();
    private ClusterPlace cluster;

    @Override
    List<Object> storageFlags() {
        cluster = ClusterPlace.create(directory.resolve("shared"));
        return cluster.flags();
    }

    @Override
    void startCrawl() throws Exception {
        for (String role : List.of(
                "scheduler",
                "scheduler",
                "fetcher",
                "fetcher",
                "fetcher",
                "parser",
                "parser",
                "estimator",
                "estimator")) {
            start(role, "--partitions=" + PARTITIONS, "--clock-skew=100ms");
        }
        schedulers.addAll(processes.subList(0, 2));
        for (ChildProcess process : processes) {
            eventually()
                    .atMost(Duration.ofMinutes(8))
                    .until(() -> process.err().contains("is running") || !process.isAlive());
            process.awaitErr("is running");
        }
        eventually()
                .until(() -> partitionsOf(schedulers.get(0)).size() == PARTITIONS / 2
                        && partitionsOf(schedulers.get(1)).size() == PARTITIONS / 2);
        produce(cluster.topicPrefix() + "seeds", web.server().seeds());
    }

    private static void produce(String topic, List<String> values) throws Exception {
        Map<String, Object> config = Map.of(ProducerConfig.BOOTSTRAP_SERVERS_CONFIG, ClusterServers.kafka());
        try (var producer = new KafkaProducer<>(config, new StringSerializer(), new StringSerializer())) {
            for (String value : values) {
                producer.send(new ProducerRecord<>(topic, value)).get();
            }
        }
    }

    private static List<Integer> partitionsOf(ChildProcess scheduler) throws IOException {
        String last = OWNED.matcher(scheduler.err())
                .results()
                .map(line -> line.group(1))
                .reduce("", (earlier, later) -> later);
        return Splitter.on(", ")
                .omitEmptyStrings()
                .splitToStream(last)
                .map(Integer::valueOf)
                .toList();
    }

    @Test
    @Order(10)
    void badMessagesReachTheDeadLetters() throws Exception {
        List<String> topics = List.of("seeds", "scheduler-inbox", "fetch-tasks", "fetch-results", "observations");
        for (String topic : topics) {
            produce(cluster.topicPrefix() + topic, List.of("not a message"));
        }

        eventually()
                .untilAsserted(() -> assertThat(commands.json("dead-letters"))
                        .extracting(letter -> letter.path("topic").asText())
                        .hasSameElementsAs(topics));
    }

    @Test
    @Order(11)
    void aKilledSchedulersSitesMoveToTheOther() throws IOException {
        int partition = MessageEnvelope.toOwnerOf(web.server().host(0), SchedulerMessage.getDefaultInstance())
                .partition(PARTITIONS);
        int victim = partitionsOf(schedulers.get(0)).contains(partition) ? 0 : 1;
        schedulers.get(victim).close();

        eventually().until(() -> partitionsOf(schedulers.get(1 - victim)).size() == PARTITIONS);
        web.awaitRequestsSince(System.currentTimeMillis(), web.changingPages());
        eachChangeSeenGivesOneEvent();
    }

    @Test
    @Order(12)
    void aProcessThatDisagreesAboutThePartitionsRefusesToStart() {
        Perennial.Result result = Perennial.run(commands.arguments("parser", "--partitions=5", "--for=1s"));

        assertThat(result.status()).isEqualTo(2);
        assertThat(result.err()).hasLineCount(1).contains("--partitions is 5", "created with " + PARTITIONS);
    }

    @Test
    @Order(13)
    void aRoleWaitsForAServerThatIsDownAndAReadingCommandGivesUp() throws IOException {
        // Bound but not listening, so the port refuses connections and nobody else can take it.
        try (Socket reserved = new Socket()) {
            reserved.bind(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0));
            String down = "127.0.0.1:" + reserved.getLocalPort();
            ScenarioCommands elsewhere =
                    new ScenarioCommands(List.of("--kafka", ClusterServers.kafka(), "--cassandra", down));
            try (ChildProcess role = new ChildProcess(directory, elsewhere.arguments("parser"))) {
                Perennial.Result status = Perennial.run(elsewhere.arguments("status"));
                assertThat(status.status()).isEqualTo(1);
                assertThat(status.err()).hasLineCount(1).contains("Cassandra at " + down + " does not answer");

                role.awaitErr("is waiting: Cassandra at " + down + " does not answer");
                assertThat(role.isAlive()).isTrue();
            }
        }
    }
}
