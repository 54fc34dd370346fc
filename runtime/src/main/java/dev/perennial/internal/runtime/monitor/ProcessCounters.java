package dev.perennial.internal.runtime.monitor;

import static java.util.Objects.requireNonNull;

import dev.perennial.internal.bus.MessageEnvelope;
import dev.perennial.internal.bus.Topic;
import dev.perennial.internal.proto.Fetch;
import dev.perennial.internal.proto.FetchResult;
import dev.perennial.internal.proto.VisitStatus;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.LongAdder;
import java.util.stream.Stream;

/** What this process has done. Plain counters, so that counting needs neither a lock nor the metrics library. */
final class ProcessCounters {
    /** Events and their total duration. */
    record Timing(LongAdder count, LongAdder nanos) {
        Timing() {
            this(new LongAdder(), new LongAdder());
        }

        void add(long duration) {
            count.increment();
            nanos.add(duration);
        }
    }

    record Traffic(LongAdder sent, LongAdder received, LongAdder partitions) {}

    final LongAdder sendFailures = new LongAdder();
    final Timing storeReads = new Timing();
    final Timing storeWrites = new Timing();
    final Timing storeCommits = new Timing();
    final LongAdder storeFailures = new LongAdder();
    final Timing fetchTime = new Timing();
    final LongAdder fetchedBytes = new LongAdder();

    private final Map<Topic<?>, Traffic> traffic = new HashMap<>();
    private final Map<VisitStatus, LongAdder> fetches = new EnumMap<>(VisitStatus.class);

    ProcessCounters() {
        Topic.ALL.forEach(topic -> traffic.put(topic, new Traffic(new LongAdder(), new LongAdder(), new LongAdder())));
        Stream.of(VisitStatus.values()).forEach(status -> fetches.put(status, new LongAdder()));
    }

    /** The statuses that a visit can have. */
    static List<VisitStatus> statuses() {
        return List.copyOf(
                EnumSet.complementOf(EnumSet.of(VisitStatus.VISIT_STATUS_UNSPECIFIED, VisitStatus.UNRECOGNIZED)));
    }

    Traffic of(Topic<?> topic) {
        return requireNonNull(traffic.get(topic));
    }

    LongAdder fetches(VisitStatus status) {
        return requireNonNull(fetches.get(status));
    }

    void sending(MessageEnvelope<?> envelope) {
        of(envelope.topic()).sent().increment();
        if (envelope.message() instanceof FetchResult result && !result.getRobots()) {
            Fetch fetch = result.getFetch();
            fetches(fetch.getStatus()).increment();
            fetchTime.add(TimeUnit.MILLISECONDS.toNanos(fetch.getDurationMs()));
            fetchedBytes.add(fetch.getPayloadBytes());
        }
    }
}
