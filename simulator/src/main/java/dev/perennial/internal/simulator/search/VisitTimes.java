package dev.perennial.internal.simulator.search;

import java.util.List;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.TreeSet;
import java.util.stream.Stream;

/** When a crawler visited each page. Every crawler has the whole web as of time 0. */
public final class VisitTimes {
    private final List<NavigableSet<Long>> times;

    VisitTimes(int pages) {
        times = Stream.<NavigableSet<Long>>generate(TreeSet::new).limit(pages).toList();
    }

    void add(int page, long timeMs) {
        times.get(page).add(timeMs);
    }

    /** When the copy that is stored at a moment was made. */
    long copiedMs(int page, long timeMs) {
        return Objects.requireNonNullElse(times.get(page).floor(timeMs), 0L);
    }

    long countAfter(long timeMs) {
        return times.stream()
                .mapToLong(ofPage -> ofPage.tailSet(timeMs, false).size())
                .sum();
    }
}
