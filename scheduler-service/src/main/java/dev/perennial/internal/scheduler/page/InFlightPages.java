package dev.perennial.internal.scheduler.page;

import dev.perennial.internal.proto.Checkpoint;
import dev.perennial.internal.proto.Flight;
import dev.perennial.internal.scheduler.checkpoint.DirtyTrackingMap;
import dev.perennial.internal.scheduler.checkpoint.RecoveredState;
import java.time.Duration;
import java.util.List;
import java.util.Optional;

/**
 * The pages that were given to a fetcher and have no accepted outcome yet. Their number is bounded, which is how a slow
 * parser or estimator slows the crawl.
 */
public final class InFlightPages {
    private static final long RESULT_TIMEOUT_MS = Duration.ofMinutes(10).toMillis();
    private static final int MAX_DOUBLINGS = 6;
    private static final long SCAN_EVERY_MS = 30_000;

    private final DirtyTrackingMap<String, Flight> pages = new DirtyTrackingMap<>();
    private long nextScan;

    public InFlightPages(RecoveredState recovered, long now) {
        recovered
                .inFlightPages()
                .forEach(inFlight -> pages.restore(inFlight.getPage().getUrl(), inFlight));
        // After an outage the outcomes are still in the topics, and need time to arrive.
        nextScan = now + 2 * SCAN_EVERY_MS;
    }

    public Optional<Flight> find(String url) {
        return Optional.ofNullable(pages.get(url));
    }

    public void put(Flight inFlight) {
        pages.put(inFlight.getPage().getUrl(), inFlight);
    }

    public void remove(Flight inFlight) {
        pages.remove(inFlight.getPage().getUrl());
    }

    /**
     * Notes that the page's result is on the bus. Only a dead letter can lose it now, so its timeout is long, and
     * doubles each time so that a stalled stage is not sent ever more copies.
     */
    public void confirm(Flight inFlight, long now) {
        long timeout = RESULT_TIMEOUT_MS << Math.min(inFlight.getPage().getLostVisits(), MAX_DOUBLINGS);
        put(inFlight.toBuilder().clearLeaseId().setTimeoutMs(now + timeout).build());
    }

    public List<Flight> timedOut(long now) {
        if (now < nextScan) {
            return List.of();
        }
        nextScan = now + SCAN_EVERY_MS;
        return pages.values().stream()
                .filter(inFlight -> inFlight.getLeaseId() == 0 && inFlight.getTimeoutMs() <= now)
                .toList();
    }

    public List<Flight> all() {
        return List.copyOf(pages.values());
    }

    public int size() {
        return pages.size();
    }

    public boolean hasChanges() {
        return pages.hasChanges();
    }

    public void saveTo(Checkpoint.Builder checkpoint, boolean snapshot) {
        pages.drain(snapshot, checkpoint::addRemovedFlights, checkpoint::addFlights);
    }
}
