package dev.perennial.internal.policy.capture;

import dev.perennial.internal.policy.longevity.MinHashSketch;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;

/** Compares texts by their runs of ten words, so that a small edit to a long page counts as none. */
public final class ShingleSimilarity {
    private static final int WORDS = 10;
    private static final double ALIKE = 0.9;

    private ShingleSimilarity() {}

    /** Whether the Jaccard similarity of two lists of blocks is at least 0.9. */
    public static boolean alike(List<String> one, List<String> other) {
        Set<Long> first = of(one);
        Set<Long> second = of(other);
        long shared = first.stream().filter(second::contains).count();
        return shared >= ALIKE * (first.size() + second.size() - shared);
    }

    private static Set<Long> of(List<String> blocks) {
        return MinHashSketch.shingles(String.join(" ", blocks), WORDS).boxed().collect(Collectors.toSet());
    }
}
