package dev.perennial.internal.bus.embedded;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.protobuf.ByteString;
import dev.perennial.internal.bus.BusContract;
import dev.perennial.internal.bus.MessageBus;
import dev.perennial.internal.bus.MessageDelivery;
import dev.perennial.internal.bus.MessageEnvelope;
import dev.perennial.internal.bus.Subscription;
import dev.perennial.internal.bus.Topic;
import dev.perennial.internal.proto.FetchResult;
import dev.perennial.internal.proto.SchedulerMessage;
import dev.perennial.internal.store.MemoryStore;
import dev.perennial.internal.store.StoreTable;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class EmbeddedBusTest extends BusContract {
    private final MemoryStore store = new MemoryStore();

    @Override
    protected MessageBus newBus() {
        return new EmbeddedBus(store);
    }

    @Override
    protected void sendRawToInbox(String key, ByteString bytes) {
        bus.close();
        new StoredLog(store, Topic.INBOX).append(List.of(bytes));
        bus = newBus();
    }

    @Test
    void trimsBehindTheCommitAndNeverReusesAnOffset() {
        bus.sendAll(
                IntStream.range(0, 4096).mapToObj(i -> inbox("a.example", i)).toList());
        try (Subscription<SchedulerMessage> member = bus.subscribe(Topic.INBOX)) {
            member.commit(after(member.poll(BRIEF, 9999)));
        }
        assertThat(store.rowCount(StoreTable.LOGS)).isEqualTo(2);

        bus.close();
        bus = newBus();
        bus.sendAll(List.of(inbox("a.example", 1)));
        try (Subscription<SchedulerMessage> member = bus.subscribe(Topic.INBOX)) {
            assertThat(take(member, 1).get(0).offset()).isEqualTo(4096);
        }
    }

    @Test
    void aSendToAFullTopicWaitsForACommitOrFailsAtClose() {
        MessageEnvelope<FetchResult> large = result(20 << 20);
        assertThat(bus.send(large)).isCompleted();
        CompletableFuture<Void> second = bus.send(large);
        CompletableFuture<Void> third = bus.send(large);

        try (Subscription<FetchResult> member = bus.subscribe(Topic.FETCH_RESULTS)) {
            List<MessageDelivery<FetchResult>> first = take(member, 1);
            assertThat(second).isNotDone();
            member.commit(after(first));
        }
        assertThat(second).isCompleted();
        assertThat(third).isNotDone();
        bus.close();
        assertThat(third).isCompletedExceptionally();
    }
}
