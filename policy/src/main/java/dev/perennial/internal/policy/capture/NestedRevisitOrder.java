package dev.perennial.internal.policy.capture;

import com.google.common.collect.Lists;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/**
 * Visits in a planned order and revisits in reverse, so the page visited last has the shortest gap. The gaps still to
 * be given out are always the innermost, so pages found on the way are fitted in by planning the rest again.
 */
final class NestedRevisitOrder implements CaptureOrder {
    /** Planning again once the newly found pages are this share of the rest keeps its cost near linear. */
    private static final double STALE_SHARE = 0.05;

    private final UnaryOperator<List<CaptureCandidate>> planner;
    private final List<CaptureCandidate> found = new ArrayList<>();
    private final List<CaptureCandidate> visited = new ArrayList<>();
    private Deque<CaptureCandidate> planned = new ArrayDeque<>();

    NestedRevisitOrder(UnaryOperator<List<CaptureCandidate>> planner) {
        this.planner = planner;
    }

    /** The visit order, given the pages that were given up and the others, each hottest first. */
    static List<CaptureCandidate> order(List<CaptureCandidate> hopeless, List<CaptureCandidate> hopeful) {
        return Stream.concat(hopeless.stream(), Lists.reverse(hopeful).stream()).toList();
    }

    @Override
    public void add(CaptureCandidate page) {
        found.add(page);
    }

    @Override
    public Optional<CaptureCandidate> next() {
        if (found.size() > planned.size() * STALE_SHARE) {
            found.addAll(planned);
            planned = new ArrayDeque<>(planner.apply(found));
            found.clear();
        }
        Optional<CaptureCandidate> page = Optional.ofNullable(planned.poll());
        page.ifPresent(visited::add);
        return page;
    }

    @Override
    public List<CaptureCandidate> revisits() {
        return Lists.reverse(visited);
    }
}
