package dev.perennial.internal.bench.article;

import com.google.common.collect.HashMultiset;
import com.google.common.collect.Multiset;
import com.google.common.collect.Multisets;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;

/** How well extracted texts match the true ones, by their runs of four words. Each page weighs the same. */
final class ShingleScore {
    private static final Pattern WORD = Pattern.compile("[\\p{L}\\p{N}_]+");
    private static final int RUN = 4;

    private final DoubleSummaryStatistics precision = new DoubleSummaryStatistics();
    private final DoubleSummaryStatistics recall = new DoubleSummaryStatistics();

    /** An empty extraction has a recall of 0 and no precision. */
    ShingleScore add(String truth, String extracted) {
        Multiset<List<String>> wanted = runs(truth);
        Multiset<List<String>> found = runs(extracted);
        double shared = Multisets.intersection(wanted, found).size();
        if (!found.isEmpty()) {
            precision.accept(shared / found.size());
        }
        if (!wanted.isEmpty()) {
            recall.accept(shared / wanted.size());
        }
        return this;
    }

    double precision() {
        return precision.getAverage();
    }

    double recall() {
        return recall.getAverage();
    }

    double f1() {
        return recall() == 0 ? 0 : 2 * precision() * recall() / (precision() + recall());
    }

    private static Multiset<List<String>> runs(String text) {
        List<String> words =
                WORD.matcher(text).results().map(MatchResult::group).toList();
        Multiset<List<String>> runs = HashMultiset.create();
        for (int i = 0; i < words.size() && (i == 0 || i + RUN <= words.size()); i++) {
            runs.add(words.subList(i, Math.min(words.size(), i + RUN)));
        }
        return runs;
    }
}
