package dev.perennial.internal.runtime;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.protobuf.ByteString;
import dev.perennial.internal.bus.MessageBus;
import dev.perennial.internal.bus.MessageEnvelope;
import dev.perennial.internal.bus.Topic;
import dev.perennial.internal.bus.embedded.EmbeddedBus;
import dev.perennial.internal.proto.PartitionStatus;
import dev.perennial.internal.proto.SchedulerMessage;
import dev.perennial.internal.proto.Totals;
import dev.perennial.internal.store.MemoryStore;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class FirstPassCheckTest {
    private static final Instant STARTED = Instant.ofEpochMilli(1000);

    private final MessageBus bus = new EmbeddedBus(new MemoryStore());
    private final PartitionStatus.Builder report = PartitionStatus.newBuilder().setReportedMs(1001);

    @AfterEach
    void closeBus() {
        bus.close();
    }

    @Test
    void postponedPagesDoNotHoldItUpButOthersDo() {
        assertThat(isOver(report.setTotals(Totals.newBuilder().setUnfetched(2).setUnfetchedPostponed(2))))
                .isTrue();
        assertThat(isOver(report.setTotals(Totals.newBuilder().setUnfetched(3).setUnfetchedPostponed(2))))
                .isFalse();
    }

    @Test
    void workInHandHoldsItUp() {
        assertThat(isOver(report.clone().setInFlight(1))).isFalse();
        assertThat(isOver(report.clone().setLeases(1))).isFalse();
    }

    @Test
    void everyPartitionMustHaveReportedInThisRun() {
        assertThat(FirstPassCheck.isOver(bus, List::of, STARTED)).isFalse();
        assertThat(isOver(report.setReportedMs(999))).isFalse();
    }

    @Test
    void unreadMessagesHoldItUp() {
        bus.sendAll(List.of(MessageEnvelope.toOwnerOf("a.example", SchedulerMessage.getDefaultInstance())));
        assertThat(isOver(report)).isFalse();
        assertThat(isOver(report.setInboxOffset(1))).isTrue();
        bus.sendAll(List.of(new MessageEnvelope<>(Topic.SEEDS, "", ByteString.copyFromUtf8("a.example"))));
        assertThat(isOver(report)).isFalse();
    }

    private boolean isOver(PartitionStatus.Builder status) {
        return FirstPassCheck.isOver(bus, () -> List.of(status.build()), STARTED);
    }
}
