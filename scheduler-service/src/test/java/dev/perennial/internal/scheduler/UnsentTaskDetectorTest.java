package dev.perennial.internal.scheduler;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.perennial.internal.bus.MessageBus;
import dev.perennial.internal.bus.Topic;
import dev.perennial.internal.bus.embedded.EmbeddedBus;
import dev.perennial.internal.core.UnavailableException;
import dev.perennial.internal.proto.FetchTask;
import dev.perennial.internal.proto.Lease;
import dev.perennial.internal.proto.SiteReleased;
import dev.perennial.internal.scheduler.lease.InheritedLeases.UnconfirmedLease;
import dev.perennial.internal.store.MemoryStore;
import java.lang.reflect.Proxy;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class UnsentTaskDetectorTest {
    private static final long NOW = 1_800_000_000_000L;

    private final MessageBus inbox = new EmbeddedBus(new MemoryStore());
    private final List<FetchTask> topic = new ArrayList<>();
    private BooleanSupplier vouches = () -> true;
    private long readFrom;
    private final UnsentTaskDetector unsent = new UnsentTaskDetector((MessageBus) Proxy.newProxyInstance(
            getClass().getClassLoader(),
            new Class<?>[] {MessageBus.class},
            (bus, method, args) ->
                    method.getName().equals("readSince") ? readSince(args) : method.invoke(inbox, args)));

    @AfterEach
    void close() {
        inbox.close();
    }

    @Test
    void onlyALeaseWithoutATaskIsReleasedAndOnlyOnce() {
        topic.add(FetchTask.newBuilder().setHost("sent.example").setLeaseId(1).build());
        topic.add(FetchTask.newBuilder().setHost("unsent.example").setLeaseId(1).build());
        unsent.add(
                List.of(unconfirmed("sent.example", 1, NOW - 20_000), unconfirmed("unsent.example", 2, NOW - 15_000)));
        unsent.releaseUnsent(NOW);
        unsent.releaseUnsent(NOW);
        assertThat(releases())
                .containsExactly(SiteReleased.newBuilder()
                        .setHost("unsent.example")
                        .setLeaseId(2)
                        .build());
        assertThat(readFrom).isLessThanOrEqualTo(NOW - 20_000);
    }

    @Test
    void nothingIsReleasedIfTheTaskMayHaveLeftTheTopic() {
        unsent.add(
                List.of(unconfirmed("old.example", 1, NOW - Duration.ofHours(1).toMillis())));
        unsent.releaseUnsent(NOW);
        vouches = () -> false;
        unsent.add(List.of(unconfirmed("new.example", 2, NOW - 15_000)));
        unsent.releaseUnsent(NOW);
        assertThat(releases()).isEmpty();
    }

    @Test
    void anUnconfirmedLeaseOutlastsAnOutage() {
        unsent.add(List.of(unconfirmed("a.example", 1, NOW - 15_000)));
        vouches = () -> {
            throw new UnavailableException("down");
        };
        assertThatThrownBy(() -> unsent.releaseUnsent(NOW)).isInstanceOf(UnavailableException.class);
        assertThat(releases()).isEmpty();
        vouches = () -> true;
        unsent.releaseUnsent(NOW);
        assertThat(releases()).hasSize(1);
    }

    @SuppressWarnings("unchecked") // The topic is that of tasks.
    private boolean readSince(Object[] args) {
        readFrom = (long) args[1];
        topic.forEach((Consumer<FetchTask>) args[2]);
        return vouches.getAsBoolean();
    }

    private List<SiteReleased> releases() {
        return inbox.read(Topic.INBOX, 0, 0, 10).stream()
                .map(sent -> sent.message().getReleased())
                .toList();
    }

    private static UnconfirmedLease unconfirmed(String host, long id, long granted) {
        return new UnconfirmedLease(
                host,
                Lease.newBuilder()
                        .setId(id)
                        .setGrantedMs(granted)
                        .setDeadlineMs(NOW + 30_000)
                        .build());
    }
}
