package dev.perennial.internal.simulator.compare;

import com.google.common.math.PairedStatsAccumulator;
import dev.perennial.internal.simulator.replay.CrawlScore;
import java.util.Comparator;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.ToDoubleFunction;

/** One policy's scores at several costs, by rising fetches. */
public record CostCurve(ComparedPolicy comparedPolicy, List<CrawlScore> scores) {
    private static final int NEAREST = 6;

    /**
     * The fetches at which the policy reaches a staleness, or empty if no score lies on either side of it. A rule's
     * score jumps as its visits fall just before or after a bulk edit, so a line is fitted through the nearest scores.
     */
    public OptionalDouble fetchesFor(double staleness, ToDoubleFunction<CrawlScore> measure) {
        List<CrawlScore> usable = scores.stream()
                .filter(score -> score.fetches() > 0 && measure.applyAsDouble(score) > 0)
                .toList();
        if (usable.stream().noneMatch(score -> measure.applyAsDouble(score) <= staleness)
                || usable.stream().noneMatch(score -> measure.applyAsDouble(score) >= staleness)) {
            return OptionalDouble.empty();
        }
        PairedStatsAccumulator logs = new PairedStatsAccumulator();
        usable.stream()
                .sorted(Comparator.comparingDouble(
                        score -> Math.abs(Math.log(measure.applyAsDouble(score) / staleness))))
                .limit(NEAREST)
                .forEach(score -> logs.add(Math.log((double) score.fetches()), Math.log(measure.applyAsDouble(score))));
        if (logs.populationCovariance() >= 0) {
            return OptionalDouble.empty();
        }
        return OptionalDouble.of(Math.exp(logs.leastSquaresFit().inverse().transform(Math.log(staleness))));
    }
}
