package dev.perennial.internal.scheduler;

import dev.perennial.internal.bus.Bus;
import dev.perennial.internal.bus.Envelope;
import dev.perennial.internal.bus.Topic;
import dev.perennial.internal.proto.SchedulerMessage;
import dev.perennial.internal.proto.SiteReleased;
import dev.perennial.internal.scheduler.lease.InheritedLeases.Doubt;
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
 * whole request. It is safe because the topic is read after the task's last moment to start: a fetcher that gets the
 * task later, from a former owner that was only frozen, makes no request.
 */
final class UnsentTasks {
    private static final Logger LOG = LoggerFactory.getLogger(UnsentTasks.class);
    // Well within the topic's retention, after which a task's absence would prove nothing.
    private static final long OLDEST_MS = Duration.ofMinutes(10).toMillis();
    // The bus stamps a task by the clock that granted it, which may have been set back in between.
    private static final long CLOCK_STEP_MS = 2_000;

    private record Id(String host, long lease) {}

    private final Bus bus;
    private final Queue<Doubt> doubts = new ConcurrentLinkedQueue<>();

    UnsentTasks(Bus bus) {
        this.bus = bus;
    }

    /** May be called from any thread. */
    void add(List<Doubt> more) {
        doubts.addAll(more);
    }

    /** Releases the leases without a task, as a fetcher would that had made no request. Keeps them if the bus fails. */
    void settle(long now) {
        doubts.removeIf(doubt ->
                now > Math.min(doubt.lease().getDeadlineMs(), doubt.lease().getGrantedMs() + OLDEST_MS));
        List<Doubt> batch = List.copyOf(doubts);
        if (batch.isEmpty()) {
            return;
        }
        Set<Id> unsent = new HashSet<>();
        batch.forEach(doubt -> unsent.add(new Id(doubt.host(), doubt.lease().getId())));
        long since = batch.stream()
                .mapToLong(doubt -> doubt.lease().getGrantedMs())
                .min()
                .orElseThrow();
        boolean complete = bus.readSince(
                Topic.FETCH_TASKS,
                since - CLOCK_STEP_MS,
                task -> unsent.remove(new Id(task.getHost(), task.getLeaseId())));
        if (complete && !unsent.isEmpty()) {
            bus.sendAll(unsent.stream().map(UnsentTasks::release).toList());
            LOG.info("Ended {} leases whose tasks were never sent", unsent.size());
        }
        batch.forEach(unused -> doubts.remove());
    }

    private static Envelope<SchedulerMessage> release(Id id) {
        return Envelope.toOwnerOf(
                id.host(),
                SchedulerMessage.newBuilder()
                        .setReleased(
                                SiteReleased.newBuilder().setHost(id.host()).setLeaseId(id.lease()))
                        .build());
    }
}
