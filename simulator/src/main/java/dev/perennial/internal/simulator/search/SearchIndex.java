package dev.perennial.internal.simulator.search;

import dev.perennial.internal.proto.TermScores;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntToLongFunction;

/** One version of each page, searchable. A page must hold every term of a query, and scores their sum. */
final class SearchIndex {
    private final int pages;
    private final Map<Integer, double[]> byTerm = new HashMap<>();

    SearchIndex(SearchWeb web, IntToLongFunction timeOfPage) {
        pages = web.size();
        for (int page = 0; page < pages; page++) {
            TermScores scores = web.scoresAt(page, timeOfPage.applyAsLong(page));
            for (int i = 0; i < scores.getTermsCount(); i++) {
                double[] ofTerm = byTerm.computeIfAbsent(scores.getTerms(i), term -> new double[pages]);
                ofTerm[page] = Byte.toUnsignedInt(scores.getScores().byteAt(i));
            }
        }
    }

    /** Each page's score. */
    double[] search(List<Integer> terms) {
        double[] sums = new double[pages];
        for (int i = 0; i < terms.size(); i++) {
            double[] scores = byTerm.get(terms.get(i));
            if (scores == null) {
                return new double[pages];
            }
            for (int page = 0; page < pages; page++) {
                sums[page] = scores[page] == 0 || (i > 0 && sums[page] == 0) ? 0 : sums[page] + scores[page];
            }
        }
        return sums;
    }
}
