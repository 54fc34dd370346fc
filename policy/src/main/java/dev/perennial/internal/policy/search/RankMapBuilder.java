package dev.perennial.internal.policy.search;

import dev.perennial.internal.proto.RankMaps;
import dev.perennial.internal.proto.ScoredPage;
import dev.perennial.internal.proto.TermScores;
import java.util.HashMap;
import java.util.Map;
import java.util.TreeMap;

/** Makes the score-to-rank maps in one pass over the pages, in a kilobyte for each term however many pages there are. */
public final class RankMapBuilder {
    /** The maps are built again once this share of the pages has been scored anew. */
    private static final double STALE_SHARE = 0.05;

    private final QueryWorkload workload;
    private final long startedMs;
    private final Map<Integer, int[]> histograms = new HashMap<>();
    private long pages;
    private long changedPages;
    private double gains;

    public RankMapBuilder(QueryWorkload workload, long now) {
        this.workload = workload;
        this.startedMs = now;
    }

    /** Whether so many pages, scored since these maps were built, call for new ones. */
    public static boolean isDue(SearchRanking ranking, long scoredPages) {
        return scoredPages > ranking.pages() * STALE_SHARE;
    }

    public void add(ScoredPage page) {
        if (!page.hasScores()) {
            return;
        }
        pages++;
        if (page.getChanges() > 0) {
            changedPages++;
            gains += page.getGains() / page.getChanges();
        }
        TermScores scores = page.getScores();
        for (int i = 0; i < scores.getTermsCount(); i++) {
            if (workload.share(scores.getTerms(i)) > 0) {
                int[] histogram =
                        histograms.computeIfAbsent(scores.getTerms(i), term -> new int[ScoreMap.TOP_SCORE + 1]);
                histogram[SearchRanking.scoreAt(scores, i)]++;
            }
        }
    }

    public RankMaps build() {
        RankMaps.Builder maps = RankMaps.newBuilder()
                .setEra(workload.version().getEra())
                .setBuiltMs(startedMs)
                .setPages(pages)
                .setMeanGain(gains / Math.max(1, changedPages));
        double exposure = 0;
        for (Map.Entry<Integer, int[]> term : new TreeMap<>(histograms).entrySet()) {
            maps.addTerms(ScoreMap.of(term.getValue()).toProto(term.getKey()));
            exposure += workload.share(term.getKey()) * exposure(term.getValue());
        }
        return maps.setMeanExposure(exposure / Math.max(1, pages)).build();
    }

    private static double exposure(int[] histogram) {
        double sum = 0;
        long ahead = 0;
        for (int score = ScoreMap.TOP_SCORE; score > 0; score--) {
            sum += score * RankAttention.sum(ahead + 1, ahead + histogram[score]);
            ahead += histogram[score];
        }
        return sum;
    }
}
