package dev.perennial.internal.bus;

import com.google.common.collect.Lists;
import dev.perennial.internal.core.InputException;
import dev.perennial.internal.core.RunningRole;
import dev.perennial.internal.core.UnavailableException;
import dev.perennial.internal.proto.DeadLetter;
import dev.perennial.internal.store.OutageReporter;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Supplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Runs a {@link PipelineStage} on threads that share a topic. A batch is committed only after it was handled. */
public final class StageRunner<T> implements RunningRole {
    private static final Logger LOG = LoggerFactory.getLogger(StageRunner.class);
    private static final Duration IDLE_POLL = Duration.ofSeconds(1);
    private static final Duration DRAIN_POLL = Duration.ofMillis(20);
    private static final Duration DRAIN = Duration.ofSeconds(5);

    private final MessageBus bus;
    private final Topic<T> topic;
    private final int batchLimit;
    private final OutageReporter outage;
    private final ExecutorService threads;
    private final List<Worker> workers = new ArrayList<>();
    private final CompletableFuture<Void> stopped = new CompletableFuture<>();
    private volatile long drainDeadline;
    private volatile boolean closing;

    private StageRunner(String name, MessageBus bus, Topic<T> topic, int batchLimit) {
        this.bus = bus;
        this.topic = topic;
        this.batchLimit = batchLimit;
        this.outage = new OutageReporter("The " + name);
        this.threads = Executors.newCachedThreadPool(BusThreads.daemons(name));
    }

    /**
     * Starts the threads.
     *
     * @param name the role, such as "parser", for threads and logs
     * @param stages called once for each thread
     */
    public static <T> StageRunner<T> start(
            String name,
            MessageBus bus,
            Topic<T> topic,
            int threads,
            int batchLimit,
            Supplier<? extends PipelineStage<T>> stages) {
        StageRunner<T> runner = new StageRunner<>(name, bus, topic, batchLimit);
        for (int i = 0; i < threads; i++) {
            runner.workers.add(runner.new Worker(stages.get(), bus.subscribe(topic)));
        }
        runner.workers.forEach(runner.threads::execute);
        return runner;
    }

    @Override
    public CompletableFuture<Void> stopped() {
        return stopped;
    }

    /** Handles what is already in the topic, for at most five seconds. The rest stays uncommitted. */
    @Override
    public void close() {
        stopWithin(DRAIN);
        BusThreads.shutDown(threads, DRAIN.multipliedBy(2));
        stopped.complete(null);
    }

    private synchronized void stopWithin(Duration drain) {
        if (!closing) {
            drainDeadline = System.nanoTime() + drain.toNanos();
            closing = true;
            workers.forEach(worker -> worker.subscription.wakeUp());
        }
    }

    private boolean outOfTime() {
        return (closing && System.nanoTime() - drainDeadline >= 0)
                || Thread.currentThread().isInterrupted();
    }

    private final class Worker implements Runnable {
        private final PipelineStage<T> stage;
        private final Subscription<T> subscription;

        Worker(PipelineStage<T> stage, Subscription<T> subscription) {
            this.stage = stage;
            this.subscription = subscription;
        }

        @Override
        public void run() {
            try (subscription) {
                boolean more = true;
                while (more && !outOfTime()) {
                    more = handleNextBatch();
                }
            } catch (RuntimeException | Error e) {
                if (e instanceof UnavailableException && outOfTime()) {
                    LOG.debug("Leaving messages of {} unhandled", topic, e);
                } else {
                    stopped.completeExceptionally(e);
                    stopWithin(Duration.ZERO);
                }
            }
        }

        /** Returns false once the runner is closing and nothing is left. */
        private boolean handleNextBatch() {
            boolean draining = closing;
            Set<Integer> held = subscription.assignment();
            List<MessageDelivery<T>> batch = new ArrayList<>();
            retryUntilAvailable(() -> batch.addAll(subscription.poll(draining ? DRAIN_POLL : IDLE_POLL, batchLimit)));
            if (batch.isEmpty()) {
                return !draining || !held.equals(subscription.assignment());
            }
            handle(batch);
            Map<Integer, Long> next = new HashMap<>();
            batch.forEach(delivery -> next.put(delivery.partition(), delivery.offset() + 1));
            // If a partition has moved, its new owner handles the batch again, which stages allow.
            retryUntilAvailable(() -> subscription.commit(next));
            return true;
        }

        private void handle(List<MessageDelivery<T>> batch) {
            try {
                retryUntilAvailable(() -> stage.handle(
                        batch.stream().map(MessageDelivery::message).toList(), bus));
            } catch (UnavailableException e) {
                throw e;
            } catch (RuntimeException | StackOverflowError e) {
                if (batch.size() > 1) {
                    // Halving finds the failing message in far fewer steps than a large batch has messages.
                    Lists.partition(batch, (batch.size() + 1) / 2).forEach(this::handle);
                    return;
                }
                LOG.debug("A message of {} failed", topic, e);
                String reason = e instanceof InputException ? String.valueOf(e.getMessage()) : e.toString();
                MessageEnvelope<DeadLetter> letter = DeadLetters.of(topic, batch.get(0), reason);
                retryUntilAvailable(() -> bus.sendAll(List.of(letter)));
            }
        }

        /** Throws {@link UnavailableException} only when the runner is out of time. */
        private void retryUntilAvailable(Runnable action) {
            for (boolean retried = false; ; retried = true) {
                try {
                    action.run();
                    if (retried) {
                        outage.ended();
                    }
                    return;
                } catch (UnavailableException e) {
                    if (outOfTime()) {
                        throw e;
                    }
                    pause(outage.failed(e));
                }
            }
        }

        /** Waits inside a poll with a limit of 0, so that the group does not take this member for dead. */
        private void pause(Duration pause) {
            try {
                subscription.poll(pause, 0);
            } catch (UnavailableException e) {
                LockSupport.parkNanos(pause.toNanos());
            }
        }
    }
}
