package dev.perennial.internal.scheduler;

import dev.perennial.internal.bus.MessageBus;
import dev.perennial.internal.bus.MessageEnvelope;
import dev.perennial.internal.bus.Topic;
import dev.perennial.internal.proto.SchedulerMessage;
import dev.perennial.internal.proto.SiteReleased;
import dev.perennial.internal.scheduler.lease.InheritedLeases.UnconfirmedLease;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Ends the leases whose task never reached the bus, so that their sites need not wait out a deadline that allows for a
 * whole request. It is safe because the topic is read after the task's start-by time: a fetcher that gets the task
 * later, from a former owner that was only frozen, makes no request.
 */
final class UnsentTaskDetector {
    private static final Logger LOG = LoggerFactory.getLogger(UnsentTaskDetector.class);
    // Well within the topic's retention, after which a task's absence would prove nothing.
    private static final long MAX_LEASE_AGE_MS = Duration.ofMinutes(10).toMillis();
    // The bus stamps a task by the clock that granted it, which may have been set back in between.
    private static final long CLOCK_STEP_MS = 2_000;

    private record Id(String host, long lease) {}

    private final MessageBus bus;
    private final Queue<UnconfirmedLease> unconfirmedLeases = new ConcurrentLinkedQueue<>();

    UnsentTaskDetector(MessageBus bus) {
        this.bus = bus;
    }

    /** May be called from any thread. */
    void add(List<UnconfirmedLease> more) {
        unconfirmedLeases.addAll(more);
    }

    /** Releases the leases without a task, as a fetcher would that had made no request. Keeps them if the bus fails. */
    void releaseUnsent(long now) {
        unconfirmedLeases.removeIf(unconfirmed -> now
                > Math.min(
                        unconfirmed.lease().getDeadlineMs(), unconfirmed.lease().getGrantedMs() + MAX_LEASE_AGE_MS));
        List<UnconfirmedLease> batch = List.copyOf(unconfirmedLeases);
        if (batch.isEmpty()) {
            return;
        }
        Set<Id> unsent = new HashSet<>();
        batch.forEach(unconfirmed ->
                unsent.add(new Id(unconfirmed.host(), unconfirmed.lease().getId())));
        long since = batch.stream()
                .mapToLong(unconfirmed -> unconfirmed.lease().getGrantedMs())
                .min()
                .orElseThrow();
        boolean complete = bus.readSince(
                Topic.FETCH_TASKS,
                since - CLOCK_STEP_MS,
                task -> unsent.remove(new Id(task.getHost(), task.getLeaseId())));
        if (complete && !unsent.isEmpty()) {
            bus.sendAll(unsent.stream().map(UnsentTaskDetector::release).toList());
            LOG.info("Ended {} leases whose tasks were never sent", unsent.size());
        }
        batch.forEach(unused -> unconfirmedLeases.remove());
    }

    private static MessageEnvelope<SchedulerMessage> release(Id id) {
        return MessageEnvelope.toOwnerOf(
                id.host(),
                SchedulerMessage.newBuilder()
                        .setReleased(
                                SiteReleased.newBuilder().setHost(id.host()).setLeaseId(id.lease()))
                        .build());
    }
}
