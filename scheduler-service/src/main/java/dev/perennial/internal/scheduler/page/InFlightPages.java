package dev.perennial.internal.scheduler.page;

import dev.perennial.internal.proto.Checkpoint;
import dev.perennial.internal.proto.Flight;
import dev.perennial.internal.scheduler.checkpoint.DirtyTrackingMap;
import dev.perennial.internal.scheduler.checkpoint.RecoveredState;
import java.time.Duration;
import java.util.List;
import java.util.Optional;

/**
 * The pages that are away being visited. Each holds one of a bounded number of credits until its outcome is accepted,
 * which is how a slow parser or estimator slows the crawl.
 */
public final class InFlightPages {
    private static final long RESULT_TIMEOUT_MS = Duration.ofMinutes(10).toMillis();
    private static final int MOST_DOUBLINGS = 6;
    private static final long SCAN_EVERY_MS = 30_000;

    private final DirtyTrackingMap<String, Flight> flights = new DirtyTrackingMap<>();
    private long nextScan;

    public InFlightPages(RecoveredState recovered, long now) {
        recovered.flights().forEach(flight -> flights.restore(flight.getPage().getUrl(), flight));
        // After an outage the outcomes are still in the topics, and need time to arrive.
        nextScan = now + 2 * SCAN_EVERY_MS;
    }

    public Optional<Flight> of(String url) {
        return Optional.ofNullable(flights.get(url));
    }

    public void put(Flight flight) {
        flights.put(flight.getPage().getUrl(), flight);
    }

    public void remove(Flight flight) {
        flights.remove(flight.getPage().getUrl());
    }

    /**
     * Notes that the page's result is on the bus. Only a dead letter can lose it now, so its timeout is long, and
     * doubles each time so that a stalled stage is not sent ever more copies.
     */
    public void confirm(Flight flight, long now) {
        long timeout = RESULT_TIMEOUT_MS << Math.min(flight.getPage().getLostVisits(), MOST_DOUBLINGS);
        put(flight.toBuilder().clearLeaseId().setTimeoutMs(now + timeout).build());
    }

    public List<Flight> timedOut(long now) {
        if (now < nextScan) {
            return List.of();
        }
        nextScan = now + SCAN_EVERY_MS;
        return flights.values().stream()
                .filter(flight -> flight.getLeaseId() == 0 && flight.getTimeoutMs() <= now)
                .toList();
    }

    public List<Flight> all() {
        return List.copyOf(flights.values());
    }

    public int size() {
        return flights.size();
    }

    public boolean hasChanges() {
        return flights.hasChanges();
    }

    public void saveTo(Checkpoint.Builder checkpoint, boolean snapshot) {
        flights.drain(snapshot, checkpoint::addRemovedFlights, checkpoint::addFlights);
    }
}
