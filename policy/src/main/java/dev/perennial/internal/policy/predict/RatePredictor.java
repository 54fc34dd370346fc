package dev.perennial.internal.policy.predict;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Predicts a page's change rate from its URL (Denev, 2012). Known rates are split into ten bins of equal size, a decision
 * tree learns the bin, and the prediction is that bin's mean.
 */
public final class RatePredictor {
    public record Example(String url, double rate) {}

    /** Fewer teach nothing. */
    public static final int MIN_EXAMPLES = 10;

    private static final int MAX_EXAMPLES = 10_000;
    private static final int BINS = 10;

    private final double[] highest;
    private final double[] means;
    private final DecisionTree tree;

    private RatePredictor(List<Example> examples) {
        double[] rates = examples.stream().mapToDouble(Example::rate).sorted().toArray();
        // Bins that end at the same rate are one.
        highest = IntStream.rangeClosed(1, BINS)
                .mapToDouble(bin -> rates[bin * rates.length / BINS - 1])
                .distinct()
                .toArray();
        means = IntStream.range(0, highest.length)
                .mapToDouble(bin -> Arrays.stream(rates)
                        .filter(rate -> binOf(rate) == bin)
                        .average()
                        .orElseThrow())
                .toArray();
        tree = DecisionTree.grow(
                examples.stream()
                        .map(example -> new DecisionTree.Case(UrlFeatures.of(example.url()), binOf(example.rate())))
                        .toList(),
                highest.length);
    }

    /** Learns from an even sample if the examples are many. Empty if they are too few. */
    public static Optional<RatePredictor> train(List<Example> examples) {
        int size = Math.min(MAX_EXAMPLES, examples.size());
        return size < MIN_EXAMPLES
                ? Optional.empty()
                : Optional.of(new RatePredictor(IntStream.range(0, size)
                        .mapToObj(i -> examples.get((int) ((long) i * examples.size() / size)))
                        .toList()));
    }

    /** In the unit of the examples. */
    public double rate(String url) {
        return means[tree.classify(UrlFeatures.of(url))];
    }

    /** From 0, for the slowest pages. */
    public int binOf(double rate) {
        int found = Arrays.binarySearch(highest, rate);
        return Math.min(highest.length - 1, found >= 0 ? found : -found - 1);
    }
}
