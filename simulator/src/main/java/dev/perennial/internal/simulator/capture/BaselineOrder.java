package dev.perennial.internal.simulator.capture;

import com.google.common.collect.Lists;
import dev.perennial.internal.policy.capture.CaptureCandidate;
import dev.perennial.internal.policy.capture.CaptureOrder;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.PriorityQueue;

/** The orders that the thesis compares its strategies with. */
public enum BaselineOrder {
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

    private record Found(int number, CaptureCandidate page) {}

    public CaptureOrder begin(List<CaptureCandidate> known, Revisits revisits) {
        Comparator<Found> order = switch (this) {
            case BREADTH_FIRST -> Comparator.comparingInt(Found::number);
            case DEPTH_FIRST -> Comparator.comparingInt(Found::number).reversed();
            case HOTTEST_FIRST -> Comparator.comparing(Found::page).reversed();
            case HOTTEST_LAST -> Comparator.comparing(Found::page);
        };
        CaptureOrder captureOrder = new Queued(order, revisits);
        known.forEach(captureOrder::add);
        return captureOrder;
    }

    private static final class Queued implements CaptureOrder {
        private final PriorityQueue<Found> waiting;
        private final Revisits revisits;
        private final List<CaptureCandidate> visited = new ArrayList<>();

        Queued(Comparator<Found> order, Revisits revisits) {
            waiting = new PriorityQueue<>(order);
            this.revisits = revisits;
        }

        @Override
        public void add(CaptureCandidate page) {
            waiting.add(new Found(visited.size() + waiting.size(), page));
        }

        @Override
        public Optional<CaptureCandidate> next() {
            Optional<CaptureCandidate> page =
                    Optional.ofNullable(waiting.poll()).map(Found::page);
            page.ifPresent(visited::add);
            return page;
        }

        @Override
        public List<CaptureCandidate> revisits() {
            return switch (revisits) {
                case NONE -> List.of();
                case SAME_ORDER -> visited;
                case REVERSED -> Lists.reverse(visited);
            };
        }
    }
}
