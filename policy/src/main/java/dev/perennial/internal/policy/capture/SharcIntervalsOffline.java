package dev.perennial.internal.policy.capture;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * SHARC-Intervals, offline: each page has a longest safe gap and gets the widest pair of slots within it. A page found on
 * the way is visited at once and revisited last, where it lengthens the fewest gaps.
 */
final class SharcIntervalsOffline implements CaptureOrder {
    /** Longer than any capture, and far from overflow. */
    private static final long UNLIMITED = 1L << 40;

    private final double confidence;
    private final int innerGap;
    private final List<CaptureCandidate> found = new ArrayList<>();
    private final Deque<CaptureCandidate> visits = new ArrayDeque<>();
    private final List<CaptureCandidate> revisits = new ArrayList<>();

    SharcIntervalsOffline(double confidence, int innerGap) {
        this.confidence = confidence;
        this.innerGap = innerGap;
    }

    /** The most slots within which the page stays unchanged with the confidence. */
    static long limit(CaptureCandidate page, double confidence) {
        return (long) Math.min((double) UNLIMITED, Math.log(1 / confidence) / page.rate());
    }

    @Override
    public void add(CaptureCandidate page) {
        if (revisits.isEmpty()) {
            found.add(page);
        } else {
            visits.addFirst(page);
            revisits.add(page);
        }
    }

    @Override
    public Optional<CaptureCandidate> next() {
        if (!found.isEmpty()) {
            plan(CaptureCandidate.hottestFirst(found));
            found.clear();
        }
        return Optional.ofNullable(visits.poll());
    }

    private void plan(List<CaptureCandidate> pages) {
        List<SlotPairs.Pair> pairs = SlotPairs.assign(pages.stream()
                .mapToLong(page -> Math.max(0, limit(page, confidence) - innerGap))
                .toArray());
        // Shrinking: the hopeless pages take the first visits, which shortens the gaps of the others.
        Comparator<SlotPairs.Pair> shrunk =
                Comparator.comparing(SlotPairs.Pair::hopeful).thenComparingInt(SlotPairs.Pair::visit);
        visits.addAll(sorted(pages, pairs, shrunk));
        revisits.addAll(sorted(pages, pairs, Comparator.comparingInt(SlotPairs.Pair::revisit)));
    }

    private static List<CaptureCandidate> sorted(
            List<CaptureCandidate> pages, List<SlotPairs.Pair> pairs, Comparator<SlotPairs.Pair> order) {
        return IntStream.range(0, pages.size())
                .boxed()
                .sorted(Comparator.comparing(pairs::get, order))
                .map(pages::get)
                .toList();
    }

    @Override
    public List<CaptureCandidate> revisits() {
        return revisits;
    }
}
