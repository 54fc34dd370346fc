package dev.perennial.internal.bus;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import com.google.protobuf.ByteString;
import dev.perennial.internal.core.UnavailableException;
import dev.perennial.internal.proto.ChangeEvent;
import dev.perennial.internal.proto.DeadLetter;
import dev.perennial.internal.proto.Exchange;
import dev.perennial.internal.proto.FetchResult;
import dev.perennial.internal.proto.FetchTask;
import dev.perennial.internal.proto.SchedulerMessage;
import dev.perennial.internal.proto.SiteReleased;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.awaitility.core.ConditionFactory;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** What every bus must do. Each test gets a bus with empty topics. */
public abstract class BusContract {
    public static final Duration BRIEF = Duration.ofMillis(50);
    public static final int MAX_BODY = 16 << 20;

    protected MessageBus bus;

    protected abstract MessageBus newBus();

    /** Appends bytes to the inbox partition of a key, as a faulty producer might. */
    protected abstract void sendRawToInbox(String key, ByteString bytes) throws Exception;

    @BeforeEach
    void open() {
        bus = newBus();
    }

    @AfterEach
    void close() {
        bus.close();
    }

    public static ConditionFactory soon() {
        return await().atMost(Duration.ofSeconds(90))
                .pollDelay(Duration.ZERO)
                .pollInterval(Duration.ofMillis(5))
                .pollInSameThread();
    }

    public static MessageEnvelope<SchedulerMessage> inbox(String key, int number) {
        return new MessageEnvelope<>(
                Topic.INBOX,
                key,
                SchedulerMessage.newBuilder()
                        .setReleased(SiteReleased.newBuilder().setHost(key).setLeaseId(number))
                        .build());
    }

    public static MessageEnvelope<FetchTask> task(int number) {
        return new MessageEnvelope<>(
                Topic.FETCH_TASKS,
                "host" + number,
                FetchTask.newBuilder().setLeaseId(number).build());
    }

    public static MessageEnvelope<FetchResult> result(int bytes) {
        return new MessageEnvelope<>(
                Topic.FETCH_RESULTS,
                "host",
                FetchResult.newBuilder()
                        .addExchanges(Exchange.newBuilder().setResponseMember(ByteString.copyFrom(new byte[bytes])))
                        .build());
    }

    public static <T> List<MessageDelivery<T>> take(Subscription<T> member, int count) {
        List<MessageDelivery<T>> taken = new ArrayList<>();
        soon().until(() -> {
            int limit = Math.min(7, count - taken.size());
            List<MessageDelivery<T>> batch = member.poll(BRIEF, limit);
            assertThat(batch).hasSizeLessThanOrEqualTo(limit);
            taken.addAll(batch);
            return taken.size() == count;
        });
        return taken;
    }

    public static <T> Map<Integer, Long> after(List<MessageDelivery<T>> batch) {
        return batch.stream()
                .collect(Collectors.toMap(MessageDelivery::partition, delivery -> delivery.offset() + 1, Math::max));
    }

    public static List<Integer> numbers(List<MessageDelivery<SchedulerMessage>> batch) {
        return batch.stream()
                .map(delivery -> (int) delivery.message().getReleased().getLeaseId())
                .toList();
    }

    @Test
    void keepsAKeysOrderAndResumesAfterTheCommitOrASeek() {
        List<Integer> all = IntStream.range(0, 30).boxed().toList();
        CompletableFuture.allOf(
                        all.stream().map(i -> bus.send(inbox("a.example", i))).toArray(CompletableFuture<?>[]::new))
                .join();
        int partition = inbox("a.example", 0).partition(bus.partitions(Topic.INBOX));
        assertThat(bus.endOffset(Topic.INBOX, partition)).isEqualTo(30);

        try (Subscription<SchedulerMessage> first = bus.subscribe(Topic.INBOX)) {
            assertThat(numbers(take(first, 30))).isEqualTo(all);
            assertThat(first.commit(Map.of(partition, 10L))).isTrue();
        }
        assertThat(bus.lag(Topic.INBOX)).isEqualTo(20);
        try (Subscription<SchedulerMessage> second = bus.subscribe(Topic.INBOX)) {
            assertThat(numbers(take(second, 2))).containsExactly(10, 11);
            second.seek(partition, 25);
            assertThat(numbers(take(second, 2))).containsExactly(25, 26);
            second.seek(partition, 10);
            assertThat(numbers(take(second, 1))).containsExactly(10);
        }
    }

    @Test
    void membersSharePartitionsAndCannotCommitOneThatHasMoved() {
        int partitions = bus.partitions(Topic.FETCH_TASKS);
        bus.sendAll(IntStream.range(0, 50).mapToObj(BusContract::task).toList());
        try (Subscription<FetchTask> first = bus.subscribe(Topic.FETCH_TASKS)) {
            List<MessageDelivery<FetchTask>> uncommitted = take(first, 50);
            try (Subscription<FetchTask> second = bus.subscribe(Topic.FETCH_TASKS)) {
                soon().until(() -> {
                    assertThat(first.poll(BRIEF, 0)).isEmpty();
                    assertThat(second.poll(BRIEF, 0)).isEmpty();
                    return !second.assignment().isEmpty()
                            && first.assignment().size() + second.assignment().size() == partitions;
                });

                assertThat(first.assignment()).isNotEmpty().doesNotContainAnyElementsOf(second.assignment());
                assertThat(first.commit(after(uncommitted))).isFalse();
                List<MessageDelivery<FetchTask>> moved = uncommitted.stream()
                        .filter(task -> second.assignment().contains(task.partition()))
                        .toList();
                assertThat(take(second, moved.size())).isNotEmpty().containsExactlyInAnyOrderElementsOf(moved);
            }
        }
    }

    @Test
    void aCommittedTaskGoesToNoOtherMemberWhileMembersComeAndGo() throws Exception {
        int tasks = 600;
        Queue<Long> taken = new ConcurrentLinkedQueue<>();
        bus.sendAll(IntStream.range(0, tasks).mapToObj(BusContract::task).toList());
        long deadline = System.nanoTime() + Duration.ofSeconds(90).toNanos();
        BooleanSupplier unfinished = () -> taken.size() < tasks && System.nanoTime() < deadline;
        Callable<Void> fetcher = () -> {
            while (unfinished.getAsBoolean()) {
                try (Subscription<FetchTask> member = bus.subscribe(Topic.FETCH_TASKS)) {
                    for (int quota = 90; quota > 0 && unfinished.getAsBoolean(); ) {
                        List<MessageDelivery<FetchTask>> batch = member.poll(BRIEF, 3);
                        if (member.commit(after(batch))) {
                            batch.forEach(task -> taken.add(task.message().getLeaseId()));
                            quota -= batch.size();
                        }
                    }
                }
            }
            return null;
        };
        ExecutorService threads = Executors.newFixedThreadPool(3);
        for (Future<Void> done : threads.invokeAll(Collections.nCopies(3, fetcher))) {
            done.get();
        }
        threads.shutdown();

        assertThat(taken).hasSize(tasks).doesNotHaveDuplicates();
    }

    @Test
    void aWaitingPollEndsOnAMessageOrAWakeUp() throws Exception {
        try (Subscription<FetchResult> member = bus.subscribe(Topic.FETCH_RESULTS)) {
            soon().until(() ->
                    member.poll(BRIEF, 0).isEmpty() && !member.assignment().isEmpty());
            Supplier<List<MessageDelivery<FetchResult>>> longPoll = () -> member.poll(Duration.ofMinutes(5), 1);

            member.wakeUp();
            assertThat(CompletableFuture.supplyAsync(longPoll).get(60, TimeUnit.SECONDS))
                    .isEmpty();

            CompletableFuture<List<MessageDelivery<FetchResult>>> polled = CompletableFuture.supplyAsync(longPoll);
            MessageEnvelope<FetchResult> largest = result(MAX_BODY);
            bus.sendAll(List.of(largest));
            assertThat(polled.get(60, TimeUnit.SECONDS))
                    .singleElement()
                    .matches(got -> got.message().equals(largest.message()));
        }
    }

    @Test
    void readsChangesFromAnyOffsetWithoutConsumingThem() {
        bus.sendAll(IntStream.range(0, 1500)
                .mapToObj(i -> new MessageEnvelope<>(
                        Topic.CHANGES,
                        "k" + i,
                        ChangeEvent.newBuilder().setTimeMs(i).build()))
                .toList());

        assertThat(bus.read(Topic.CHANGES, 0, 400, 900))
                .hasSize(900)
                .allMatch(event -> event.message().getTimeMs() == event.offset())
                .first()
                .matches(event -> event.offset() == 400);
        assertThat(bus.read(Topic.CHANGES, 0, 0, 9999)).hasSize(1500);
        assertThat(bus.read(Topic.CHANGES, 0, 1500, 10)).isEmpty();
    }

    @Test
    void undecodableMessagesGoToTheDeadLettersAndStallNothing() throws Exception {
        ByteString garbage = ByteString.fromHex("ffffffff");
        sendRawToInbox("a.example", garbage);
        bus.sendAll(List.of(inbox("a.example", 7)));
        sendRawToInbox("a.example", garbage);

        try (Subscription<SchedulerMessage> member = bus.subscribe(Topic.INBOX)) {
            List<MessageDelivery<SchedulerMessage>> good = take(member, 1);
            assertThat(numbers(good)).containsExactly(7);
            assertThat(member.commit(after(good))).isTrue();
            soon().until(() -> member.poll(BRIEF, 9).isEmpty() && bus.lag(Topic.INBOX) == 0);
        }
        assertThat(bus.read(Topic.DEAD_LETTERS, 0, 0, 9))
                .extracting(MessageDelivery::message)
                .allMatch(letter -> letter.getMessage().equals(garbage)
                        && letter.getTopic().equals("scheduler-inbox")
                        && letter.getReason().contains("cannot be decoded"))
                .extracting(DeadLetter::getOffset)
                .containsExactly(0L, 2L);
    }

    @Test
    void aClosedBusRefusesMessages() {
        MessageBus closed = bus;
        closed.close();

        assertThatThrownBy(() -> closed.sendAll(List.of(inbox("a.example", 1))))
                .isInstanceOf(UnavailableException.class);
        assertThatThrownBy(() -> closed.sendAll(List.of(task(1)))).isInstanceOf(UnavailableException.class);
    }
}
