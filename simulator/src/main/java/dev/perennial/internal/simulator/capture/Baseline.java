package dev.perennial.internal.simulator.capture;

import com.google.common.collect.Lists;
import dev.perennial.internal.policy.capture.Candidate;
import dev.perennial.internal.policy.capture.Itinerary;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.PriorityQueue;

/** The orders that the thesis compares its strategies with. */
public enum Baseline {
    BREADTH_FIRST,
    DEPTH_FIRST,
    HOTTEST_FIRST,
    HOTTEST_LAST;

    /** What follows the visits. */
    public enum Revisits {
        NONE,
        SAME_ORDER,
        REVERSED
    }

    private record Found(int number, Candidate page) {}

    public Itinerary begin(List<Candidate> known, Revisits revisits) {
        Comparator<Found> order = switch (this) {
            case BREADTH_FIRST -> Comparator.comparingInt(Found::number);
            case DEPTH_FIRST -> Comparator.comparingInt(Found::number).reversed();
            case HOTTEST_FIRST -> Comparator.comparing(Found::page).reversed();
            case HOTTEST_LAST -> Comparator.comparing(Found::page);
        };
        Itinerary itinerary = new Queued(order, revisits);
        known.forEach(itinerary::add);
        return itinerary;
    }

    private static final class Queued implements Itinerary {
        private final PriorityQueue<Found> waiting;
        private final Revisits revisits;
        private final List<Candidate> visited = new ArrayList<>();

        Queued(Comparator<Found> order, Revisits revisits) {
            waiting = new PriorityQueue<>(order);
            this.revisits = revisits;
        }

        @Override
        public void add(Candidate page) {
            waiting.add(new Found(visited.size() + waiting.size(), page));
        }

        @Override
        public Optional<Candidate> next() {
            Optional<Candidate> page = Optional.ofNullable(waiting.poll()).map(Found::page);
            page.ifPresent(visited::add);
            return page;
        }

        @Override
        public List<Candidate> revisits() {
            return switch (revisits) {
                case NONE -> List.of();
                case SAME_ORDER -> visited;
                case REVERSED -> Lists.reverse(visited);
            };
        }
    }
}
