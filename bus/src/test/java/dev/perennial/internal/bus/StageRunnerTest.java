package dev.perennial.internal.bus;

import static dev.perennial.internal.bus.BusContract.soon;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.base.Preconditions;
import dev.perennial.internal.bus.embedded.EmbeddedBus;
import dev.perennial.internal.core.RunningRole;
import dev.perennial.internal.core.UnavailableException;
import dev.perennial.internal.proto.DeadLetter;
import dev.perennial.internal.proto.FetchTask;
import dev.perennial.internal.store.MemoryStore;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class StageRunnerTest {
    private final MessageBus bus = new EmbeddedBus(new MemoryStore());
    private final Queue<Long> handled = new ConcurrentLinkedQueue<>();

    @AfterEach
    void close() {
        bus.close();
    }

    private RunningRole run(int messages, Consumer<FetchTask> check) {
        bus.sendAll(IntStream.range(0, messages).mapToObj(BusContract::task).toList());
        PipelineStage<FetchTask> stage = (batch, sender) -> {
            batch.forEach(check);
            batch.forEach(task -> handled.add(task.getLeaseId()));
        };
        return StageRunner.start("stage", bus, Topic.FETCH_TASKS, 3, 16, () -> stage);
    }

    @Test
    void closeHandlesWhatIsAlreadyThere() {
        RunningRole runner = run(500, task -> {});
        runner.close();

        assertThat(handled).hasSize(500).doesNotHaveDuplicates();
        assertThat(bus.lag(Topic.FETCH_TASKS)).isZero();
        assertThat(runner.stopped()).isCompleted();
    }

    @Test
    void onlyThePoisonedMessageOfABatchGoesToTheDeadLetters() {
        run(100, task -> Preconditions.checkState(task.getLeaseId() != 42, "poison"))
                .close();

        assertThat(handled).hasSize(99).doesNotContain(42L);
        DeadLetter letter = bus.read(Topic.DEAD_LETTERS, 0, 0, 9).get(0).message();
        assertThat(letter.getReason()).contains("poison");
        assertThat(letter.getMessage()).isEqualTo(BusContract.task(42).encoded());
        assertThat(bus.endOffset(Topic.DEAD_LETTERS, 0)).isEqualTo(1);
    }

    @Test
    void waitsOutAnOutageWithoutLosingOrCommittingAnything() {
        AtomicBoolean full = new AtomicBoolean(true);
        AtomicInteger refusals = new AtomicInteger();
        try (RunningRole runner = run(50, task -> {
            if (full.get()) {
                refusals.incrementAndGet();
                throw new UnavailableException("the disk is full");
            }
        })) {
            soon().until(() -> refusals.get() >= 5);
            assertThat(bus.lag(Topic.FETCH_TASKS)).isEqualTo(50);
            full.set(false);

            soon().until(() -> bus.lag(Topic.FETCH_TASKS) == 0);
            assertThat(runner.stopped()).isNotDone();
        }
        assertThat(handled).hasSize(50);
        assertThat(bus.endOffset(Topic.DEAD_LETTERS, 0)).isZero();
    }

    @Test
    void anErrorStopsTheRoleAndLeavesTheBatchUncommitted() {
        try (RunningRole runner = run(1, task -> {
            throw new OutOfMemoryError("simulated");
        })) {
            soon().until(runner.stopped()::isCompletedExceptionally);
        }
        assertThat(bus.lag(Topic.FETCH_TASKS)).isEqualTo(1);
    }
}
