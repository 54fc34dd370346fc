package dev.perennial.internal.bench.faults;

import dev.perennial.internal.bus.MessageBus;
import dev.perennial.internal.bus.Topic;
import dev.perennial.internal.core.UnavailableException;
import dev.perennial.internal.proto.PartitionStatus;
import dev.perennial.internal.runtime.backend.CrawlBackend;
import dev.perennial.internal.store.views.StatusRows;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;

/** Samples how much work is under way, whenever the servers answer. */
final class WorkSampler implements AutoCloseable {
    private final ScheduledExecutorService timer = Executors.newSingleThreadScheduledExecutor();
    private final List<PartitionStatus> statuses = new CopyOnWriteArrayList<>();
    private final AtomicLong backlog = new AtomicLong();
    private final CrawlBackend backend;
    private final Future<?> sampling;

    WorkSampler(CrawlBackend backend) {
        this.backend = backend;
        sampling = timer.scheduleWithFixedDelay(this::sample, 0, 4, TimeUnit.SECONDS);
    }

    RunEvidence.Health health(List<String> badExits) throws InterruptedException, ExecutionException {
        if (sampling.isDone()) {
            sampling.get();
        }
        return new RunEvidence.Health(new LinkedHashSet<>(badExits), List.copyOf(statuses), backlog.get());
    }

    private void sample() {
        try {
            statuses.addAll(new StatusRows(backend.store()).all());
            MessageBus bus = backend.bus();
            backlog.accumulateAndGet(bus.lag(Topic.FETCH_RESULTS) + bus.lag(Topic.OBSERVATIONS), Math::max);
        } catch (UnavailableException expected) {
            // The next sample shows what the outage has piled up.
        }
    }

    @Override
    public void close() {
        timer.shutdownNow();
    }
}
