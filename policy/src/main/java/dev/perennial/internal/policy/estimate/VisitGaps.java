package dev.perennial.internal.policy.estimate;

import dev.perennial.internal.proto.History;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/** The latest gaps between a page's visits, and the rates that the literature derives from them. */
public record VisitGaps(List<Double> changed, List<Double> unchanged) {
    static VisitGaps of(History history) {
        List<Double> changed = new ArrayList<>();
        List<Double> unchanged = new ArrayList<>();
        for (float gap : history.getGapsSList()) {
            (gap > 0 ? changed : unchanged).add((double) Math.abs(gap));
        }
        return new VisitGaps(changed, unchanged);
    }

    /** Changes found over time watched, which is too low because a visit finds one change at most. */
    public double naive() {
        return changed.size() / total();
    }

    /** Cho's thesis, chapter 6. It assumes equal gaps, so their mean stands in. */
    public double biasReduced() {
        int visits = changed.size() + unchanged.size();
        return -Math.log((unchanged.size() + 0.5) / (visits + 0.5)) * visits / total();
    }

    /** Tamura and Kitsuregawa, 2007. A page that always changed is taken to do so twice in its shortest gap. */
    public double fourNumber() {
        if (changed.isEmpty()) {
            return 0;
        }
        double shortest = Collections.min(changed);
        if (unchanged.isEmpty()) {
            return 2 / shortest;
        }
        return Math.log(total() / sum(unchanged)) / Math.sqrt(shortest * sum(changed) / changed.size());
    }

    /** The rate that makes these gaps most likely (Cho's thesis, chapter 6). */
    public double maximumLikelihood() {
        if (changed.isEmpty() || unchanged.isEmpty()) {
            return biasReduced();
        }
        return RootFinder.solve(
                rate -> {
                    double sum = Double.MIN_NORMAL;
                    for (double gap : changed) {
                        sum += gap / Math.expm1(rate * gap);
                    }
                    return 1 / sum;
                },
                1 / sum(unchanged),
                naive(),
                changed.size() / sum(unchanged),
                naive(),
                1e-6);
    }

    double total() {
        return sum(changed) + sum(unchanged);
    }

    private static double sum(List<Double> gaps) {
        double sum = 0;
        for (double gap : gaps) {
            sum += gap;
        }
        return sum;
    }
}
