package dev.perennial.internal.simulator.search;

import dev.perennial.internal.policy.search.RankAttention;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/** Pandey and Olston's Q: what searchers get from results ranked by the stored copies, against the live pages. */
final class SearchQuality {
    private double achieved;
    private double ideal;

    /** Adds one query. Scores are by page number, which also breaks ties, and 0 means that a page does not match. */
    SearchQuality add(double frequency, double[] stored, double[] live) {
        achieved += frequency * usefulness(stored, live);
        ideal += frequency * usefulness(live, live);
        return this;
    }

    double value() {
        return ideal == 0 ? 1 : achieved / ideal;
    }

    double denominator() {
        return ideal;
    }

    /** The pages that match, the best first. */
    static List<Integer> results(double[] scores) {
        List<Integer> results = new ArrayList<>();
        for (int page = 0; page < scores.length; page++) {
            if (scores[page] > 0) {
                results.add(page);
            }
        }
        results.sort(Comparator.comparingDouble(page -> -scores[page]));
        return results;
    }

    private static double usefulness(double[] listed, double[] live) {
        List<Integer> results = results(listed);
        double sum = 0;
        for (int i = 0; i < results.size(); i++) {
            sum += RankAttention.at(i + 1.0) * live[results.get(i)];
        }
        return sum;
    }
}
