package dev.perennial.internal.policy.capture;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.TreeSet;

/**
 * SHARC-Online, which fetches the hottest pages in the middle of the capture. When all pages are known from the start
 * its order is exactly the organ pipe of SHARC-Offline, which has the least blur. With revisits in the same order it is
 * SHARC-Revisits.
 */
final class SharcOrganPipe implements CaptureOrder {
    // Split at the rank last taken, which moves little, so taking by rank costs a logarithm.
    private final NavigableSet<CaptureCandidate> colder = new TreeSet<>();
    private final NavigableSet<CaptureCandidate> hotter = new TreeSet<>();
    private final List<CaptureCandidate> visited = new ArrayList<>();
    private final int expected;
    private final boolean revisiting;

    SharcOrganPipe(int expected, boolean revisiting) {
        this.expected = expected;
        this.revisiting = revisiting;
    }

    @Override
    public void add(CaptureCandidate page) {
        (!colder.isEmpty() && page.compareTo(colder.last()) < 0 ? colder : hotter).add(page);
    }

    @Override
    public Optional<CaptureCandidate> next() {
        int waiting = colder.size() + hotter.size();
        if (waiting == 0) {
            return Optional.empty();
        }
        int done = visited.size();
        double half = Math.max(expected, done + waiting) / 2.0;
        int rank = done + waiting <= half ? 0 : done <= half ? Math.min(done, waiting - 1) : waiting - 1;
        while (colder.size() > rank) {
            hotter.add(colder.pollLast());
        }
        while (colder.size() < rank) {
            colder.add(hotter.pollFirst());
        }
        CaptureCandidate page = requireNonNull(hotter.pollFirst());
        visited.add(page);
        return Optional.of(page);
    }

    @Override
    public List<CaptureCandidate> revisits() {
        return revisiting ? visited : List.of();
    }
}
