package dev.perennial.internal.policy.capture;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;

/** The strategies as the thesis states them, at quadratic cost or worse. */
final class ReferenceStrategies {
    private ReferenceStrategies() {}

    /** The pages are hottest first, and take the gaps up to the longest in that order. */
    static double keep(List<CaptureCandidate> pages, int longest) {
        return IntStream.range(0, pages.size())
                .mapToDouble(i -> Math.exp(-pages.get(i).rate() * (longest - 2 * (pages.size() - 1 - i))))
                .sum();
    }

    static double sacrifice(List<CaptureCandidate> pages, int longest) {
        return Math.exp(-pages.get(0).rate() * longest) + keep(pages.subList(1, pages.size()), longest - 2);
    }

    static List<CaptureCandidate> selective(List<CaptureCandidate> pages, int longest, boolean hottestUntested) {
        List<CaptureCandidate> sorted = CaptureCandidate.hottestFirst(pages);
        List<CaptureCandidate> hopeful = new ArrayList<>();
        List<CaptureCandidate> hopeless = new ArrayList<>();
        for (int i = 0; i < sorted.size(); i++) {
            List<CaptureCandidate> rest = sorted.subList(i, sorted.size());
            int gap = longest - 2 * hopeless.size();
            boolean kept = (i == 0 && hottestUntested) || keep(rest, gap) + 1e-12 >= sacrifice(rest, gap);
            (kept ? hopeful : hopeless).add(sorted.get(i));
        }
        return NestedRevisitOrder.order(hopeless, hopeful);
    }

    /** The widest free pair within the limit, with the earliest revisit among equals. */
    static Optional<SlotPairs.Pair> widest(Set<Integer> taken, int middle, long limit) {
        return IntStream.rangeClosed(middle + 1, 2 * middle)
                .boxed()
                .flatMap(revisit ->
                        IntStream.range(0, middle).mapToObj(visit -> new SlotPairs.Pair(visit, revisit, true)))
                .filter(pair -> !taken.contains(pair.visit()) && !taken.contains(pair.revisit()))
                .filter(pair -> pair.revisit() - pair.visit() <= limit)
                .max(Comparator.comparingInt(pair -> pair.revisit() - pair.visit()));
    }
}
