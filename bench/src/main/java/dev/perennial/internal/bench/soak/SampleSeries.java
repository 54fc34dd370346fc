package dev.perennial.internal.bench.soak;

import java.util.DoubleSummaryStatistics;
import java.util.List;

/**
 * One quantity, sampled evenly through a soak. The first fifth is warm-up, and the rest is compared in two halves. Both
 * their means and their peaks count, since journals and compaction make a sawtooth pattern.
 */
record SampleSeries(String name, Expectation expectation, List<Double> values) {
    private static final double MAX_GROWTH = 1.1;

    enum Expectation {
        FLAT,
        /** Reported, but not judged. */
        GROWS
    }

    DoubleSummaryStatistics earlier() {
        return between(1, 3);
    }

    DoubleSummaryStatistics later() {
        return between(3, 5);
    }

    /** Either measure alone can rise by chance: the peak with one sample, the mean with where the teeth fall. */
    boolean grew() {
        return later().getAverage() > MAX_GROWTH * earlier().getAverage()
                && later().getMax() > MAX_GROWTH * earlier().getMax();
    }

    boolean failed() {
        return expectation == Expectation.FLAT && grew();
    }

    private DoubleSummaryStatistics between(int fromFifth, int toFifth) {
        return values.subList(values.size() * fromFifth / 5, values.size() * toFifth / 5).stream()
                .mapToDouble(Double::doubleValue)
                .summaryStatistics();
    }
}
