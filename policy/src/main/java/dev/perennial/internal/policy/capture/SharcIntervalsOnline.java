package dev.perennial.internal.policy.capture;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.Range;
import com.google.common.collect.RangeSet;
import com.google.common.collect.TreeRangeSet;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Stream;

/**
 * SHARC-Intervals, online: the waiting page with the longest safe gap is fetched, if that gap ends at a free slot after
 * the last visit. Otherwise the hottest is given up.
 */
final class SharcIntervalsOnline implements CaptureOrder {
    private record Reservation(CaptureCandidate page, long limit, long slot) {}

    private final NavigableMap<Long, NavigableSet<CaptureCandidate>> byLimit = new TreeMap<>();
    // Slots count from the first visit, so they stay put when more pages are found than expected.
    private final RangeSet<Long> reserved = TreeRangeSet.create();
    private final List<Reservation> reservations = new ArrayList<>();
    private final Deque<CaptureCandidate> hopeless = new ArrayDeque<>();
    private final int expected;
    private final double confidence;
    private int known;
    private int done;

    SharcIntervalsOnline(int expected, double confidence) {
        this.expected = expected;
        this.confidence = confidence;
    }

    @Override
    public void add(CaptureCandidate page) {
        byLimit.computeIfAbsent(SharcIntervalsOffline.limit(page, confidence), unused -> new TreeSet<>())
                .add(page);
        known++;
    }

    @Override
    public Optional<CaptureCandidate> next() {
        if (byLimit.isEmpty()) {
            return Optional.empty();
        }
        long now = done++;
        Long limit = byLimit.lastKey();
        while (limit != null && now + limit >= Math.max(expected, known)) {
            Range<Long> taken = reserved.rangeContaining(now + limit);
            if (taken == null) {
                reserved.add(slot(now + limit));
                CaptureCandidate page = take(limit);
                reservations.add(new Reservation(page, limit, now + limit));
                return Optional.of(page);
            }
            limit = byLimit.lowerKey(taken.lowerEndpoint() - now);
        }
        hopeless.push(take(byLimit.firstKey()));
        return Optional.of(hopeless.element());
    }

    private CaptureCandidate take(long limit) {
        NavigableSet<CaptureCandidate> pages = requireNonNull(byLimit.get(limit));
        CaptureCandidate page = requireNonNull(pages.pollFirst());
        if (pages.isEmpty()) {
            byLimit.remove(limit);
        }
        return page;
    }

    /** Shortest limit first, each revisit is pulled to the earliest free slot. */
    @Override
    public List<CaptureCandidate> revisits() {
        NavigableMap<Long, CaptureCandidate> bySlot = new TreeMap<>();
        reservations.sort(Comparator.comparingLong(Reservation::limit));
        for (Reservation reservation : reservations) {
            reserved.remove(slot(reservation.slot()));
            Range<Long> taken = reserved.rangeContaining((long) done);
            long slot = taken == null ? done : taken.upperEndpoint();
            reserved.add(slot(slot));
            bySlot.put(slot, reservation.page());
        }
        return Stream.concat(bySlot.values().stream(), hopeless.stream()).toList();
    }

    private static Range<Long> slot(long slot) {
        return Range.closedOpen(slot, slot + 1);
    }
}
