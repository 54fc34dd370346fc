package dev.perennial.internal.bus.kafka;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.common.net.HostAndPort;
import com.google.protobuf.ByteString;
import dev.perennial.internal.bus.BusContract;
import dev.perennial.internal.bus.MessageBus;
import dev.perennial.internal.bus.MessageDelivery;
import dev.perennial.internal.bus.MessageEnvelope;
import dev.perennial.internal.bus.Subscription;
import dev.perennial.internal.bus.Topic;
import dev.perennial.internal.core.InputException;
import dev.perennial.internal.proto.FetchTask;
import dev.perennial.internal.proto.Observation;
import dev.perennial.internal.proto.PageState;
import dev.perennial.internal.testkit.ClusterServers;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.junit.jupiter.api.Test;

class KafkaBusTest extends BusContract {
    private static final int PARTITIONS = 3;

    private final KafkaAddress address = new KafkaAddress(
            List.of(HostAndPort.fromString(ClusterServers.kafka())), ClusterServers.uniqueName() + ".");

    @Override
    protected MessageBus newBus() {
        return KafkaBus.open(address, PARTITIONS, Optional.empty(), MAX_BODY);
    }

    @Override
    protected void sendRawToInbox(String key, ByteString bytes) throws Exception {
        produce(new ProducerRecord<>(
                address.nameOf(Topic.INBOX), inbox(key, 0).partition(PARTITIONS), null, bytes.toByteArray()));
    }

    private void produce(ProducerRecord<byte[], byte[]> record) throws Exception {
        try (var producer =
                new KafkaProducer<>(address.clientConfig(), new ByteArraySerializer(), new ByteArraySerializer())) {
            producer.send(record).get();
        }
    }

    @Test
    void takesSeedsFromAnyProducerAndTrimsThemOnceCommitted() throws Exception {
        produce(new ProducerRecord<>(address.nameOf(Topic.SEEDS), "http://a.example/".getBytes(UTF_8)));
        produce(new ProducerRecord<>(address.nameOf(Topic.SEEDS), new byte[] {1}, null));

        try (Subscription<ByteString> member = bus.subscribe(Topic.SEEDS)) {
            List<MessageDelivery<ByteString>> seeds = take(member, 2);
            assertThat(seeds)
                    .extracting(seed -> seed.message().toStringUtf8())
                    .containsExactly("http://a.example/", "");
            member.commit(after(seeds));
        }
        soon().until(() -> bus.read(Topic.SEEDS, 0, 0, 9).isEmpty());
    }

    @Test
    void readsTheTasksSinceAMomentIfTheTopicIsOlder() throws Exception {
        long moment = System.currentTimeMillis() - 1_000;
        bus.sendAll(List.of(task(1), task(2), task(3)));
        assertThat(bus.readSince(Topic.FETCH_TASKS, moment, task -> {})).isFalse();

        String topic = address.nameOf(Topic.OBSERVATIONS);
        for (int i = 0; i < 4; i++) {
            Observation seen = Observation.newBuilder()
                    .setPage(PageState.newBuilder().setDepth(i))
                    .build();
            produce(new ProducerRecord<>(topic, i % 2, moment + i, null, seen.toByteArray()));
        }
        produce(new ProducerRecord<>(topic, new byte[] {-1}));
        List<Integer> read = new ArrayList<>();
        assertThat(bus.readSince(
                        Topic.OBSERVATIONS,
                        moment + 1,
                        seen -> read.add(seen.getPage().getDepth())))
                .isTrue();
        assertThat(read).containsExactlyInAnyOrder(1, 2, 3);
    }

    @Test
    void aBatchGathersMoreThanOneFetchBringsAndKeepsTheOrder() {
        // The consumer takes at most 2,000 records at a time.
        List<MessageEnvelope<Observation>> sent = IntStream.range(0, 4_500)
                .mapToObj(i -> new MessageEnvelope<>(
                        Topic.OBSERVATIONS,
                        "a.example",
                        Observation.newBuilder()
                                .setPage(PageState.newBuilder().setDepth(i))
                                .build()))
                .toList();
        bus.sendAll(sent);
        try (Subscription<Observation> member = bus.subscribe(Topic.OBSERVATIONS)) {
            List<List<MessageDelivery<Observation>>> batches = new ArrayList<>();
            soon().pollInSameThread().until(() -> {
                batches.add(member.poll(Duration.ofSeconds(1), 2_200));
                return batches.stream().mapToInt(List::size).sum() == sent.size();
            });

            assertThat(batches).extracting(List::size).contains(2_200).allMatch(size -> size <= 2_200);
            assertThat(batches.stream()
                            .flatMap(List::stream)
                            .map(MessageDelivery::message)
                            .toList())
                    .isEqualTo(sent.stream().map(MessageEnvelope::message).toList());
        }
    }

    @Test
    void countsTheMembersOfAGroup() {
        assertThat(bus.consumers(Topic.FETCH_TASKS)).isZero();
        bus.sendAll(List.of(task(1)));
        try (Subscription<FetchTask> member = bus.subscribe(Topic.FETCH_TASKS)) {
            take(member, 1);
            assertThat(bus.consumers(Topic.FETCH_TASKS)).isEqualTo(1);
        }
    }

    @Test
    void aNewerFormatStopsTheConsumerAndStaysInItsTopic() throws Exception {
        ProducerRecord<byte[], byte[]> record =
                new ProducerRecord<>(address.nameOf(Topic.OBSERVATIONS), new byte[] {-1});
        record.headers().add("perennial-format", "99".getBytes(UTF_8));
        produce(record);

        try (Subscription<Observation> member = bus.subscribe(Topic.OBSERVATIONS)) {
            assertThatThrownBy(() -> take(member, 1))
                    .isInstanceOf(InputException.class)
                    .hasMessageContaining("format 99");
        }
        assertThat(bus.lag(Topic.OBSERVATIONS)).isEqualTo(1);
        assertThat(bus.endOffset(Topic.DEAD_LETTERS, 0)).isZero();
    }

    @Test
    void refusesWhatDoesNotFitTheTopicsOrTheBroker() {
        assertThatThrownBy(() -> KafkaBus.openExisting(address, 5))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("has 3 partitions, but this crawl needs 5");
        assertThatThrownBy(() -> KafkaBus.openExisting(new KafkaAddress(address.brokers(), "absent."), 3))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("no crawl");
        assertThatThrownBy(() -> KafkaBus.open(address, PARTITIONS, Optional.empty(), 200 << 20))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("socket.request.max.bytes");
        assertThatThrownBy(() -> bus.sendAll(List.of(result(30 << 20))))
                .isInstanceOf(IllegalArgumentException.class)
                .hasMessageContaining("too large");
    }
}
