package dev.perennial.internal.bench.faults;

import dev.perennial.internal.proto.ChangeEvent;
import dev.perennial.internal.proto.DeadLetter;
import dev.perennial.internal.proto.PageState;
import dev.perennial.internal.proto.PartitionStatus;
import dev.perennial.internal.proto.Totals;
import dev.perennial.internal.proto.Visit;
import dev.perennial.internal.simulator.web.RequestLog;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;

/** What a run left behind, by where it was found. Moments in nanoseconds are by {@link System#nanoTime}. */
record RunEvidence(Web web, State state, Topics topics, ArchiveRecords archive, Health health) {
    /**
     * The web server's side.
     *
     * @param requests in the order of their starts
     * @param permanentPages the URLs that exist throughout
     * @param announced the URLs of short-lived stories that a version with an event links to
     * @param faultsEndedNanos when the last fault was over
     */
    record Web(
            List<RequestLog.Entry> requests,
            Function<RequestLog.Entry, String> urlOf,
            Duration delay,
            List<Long> fetcherThawNanos,
            Set<String> permanentPages,
            Set<String> announced,
            long faultsEndedNanos) {}

    /**
     * The store, once the schedulers have stopped.
     *
     * @param schedules every page record that is queued or in flight, and not superseded
     * @param visits the version index, by URL
     */
    record State(List<PageState> schedules, List<Totals> totals, Map<String, List<Visit>> visits) {
        long eventsCounted() {
            return totals.stream()
                    .mapToLong(some -> some.getNewEvents() + some.getChangedEvents() + some.getGoneEvents())
                    .sum();
        }
    }

    record Topics(List<ChangeEvent> changes, List<DeadLetter> deadLetters) {
        /** As a consumer sees them that drops repeats by id. */
        List<ChangeEvent> distinctChanges() {
            Map<String, ChangeEvent> byId = new LinkedHashMap<>();
            changes.forEach(event -> byId.putIfAbsent(event.getId(), event));
            return List.copyOf(byId.values());
        }
    }

    /**
     * What was sampled along the way.
     *
     * @param backlog the most results and observations that waited in their topics
     */
    record Health(Set<String> badExits, List<PartitionStatus> statuses, long backlog) {}
}
