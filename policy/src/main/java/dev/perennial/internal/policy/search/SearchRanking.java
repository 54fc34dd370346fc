package dev.perennial.internal.policy.search;

import dev.perennial.internal.proto.RankMaps;
import dev.perennial.internal.proto.SearchState;
import dev.perennial.internal.proto.TermScores;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Where a page stands in the results for each term, and what searchers gain when it is refreshed. */
public final class SearchRanking {
    private static final int BEST_TERMS = 3;

    private record Listing(int term, long rank, double exposure) {}

    private final QueryWorkload workload;
    private final RankMaps summary;
    private final Map<Integer, ScoreMap> maps = new HashMap<>();

    /** Maps of another era count as none. */
    public SearchRanking(QueryWorkload workload, RankMaps stored) {
        RankMaps current = stored.getEra() == workload.version().getEra() ? stored : RankMaps.getDefaultInstance();
        this.workload = workload;
        summary = current.toBuilder().clearTerms().build();
        current.getTermsList()
                .forEach(term -> maps.put(term.getTerm(), new ScoreMap(term.getPages(), term.getKnots())));
    }

    public QueryWorkload workload() {
        return workload;
    }

    /** How many the maps were built from. */
    public long pages() {
        return summary.getPages();
    }

    /** The paper's change in quality, for replacing the stored version of a page by the live one. */
    public double gain(TermScores stored, TermScores live) {
        double gain = 0;
        int i = 0;
        int j = 0;
        while (i < stored.getTermsCount() || j < live.getTermsCount()) {
            int term = (int) Math.min(termAt(stored, i), termAt(live, j));
            int before = termAt(stored, i) == term ? scoreAt(stored, i++) : 0;
            int after = termAt(live, j) == term ? scoreAt(live, j++) : 0;
            if (before != after) {
                gain += workload.share(term) * mapOf(term).gain(before, after);
            }
        }
        return gain;
    }

    double meanGain() {
        return summary.getMeanGain();
    }

    double meanExposure() {
        return summary.getMeanExposure();
    }

    /** Notes how much attention a page gets, and for which terms. */
    void place(TermScores scores, SearchState.Builder state) {
        List<Listing> listings = new ArrayList<>();
        for (int i = 0; i < scores.getTermsCount(); i++) {
            int term = scores.getTerms(i);
            int score = scoreAt(scores, i);
            ScoreMap map = mapOf(term);
            listings.add(new Listing(term, map.rank(score), workload.share(term) * score * map.attention(score)));
        }
        double exposure = listings.stream().mapToDouble(Listing::exposure).sum();
        // While no page is known to match, one that does stands for them all.
        double relative = exposure == 0 ? 0 : exposure / Math.max(meanExposure(), exposure / Math.max(1, pages()));
        state.setExposure((float) relative)
                .setRankedAmong(pages())
                .clearBestTerms()
                .clearBestRanks();
        listings.stream()
                .filter(listing -> listing.exposure() > 0)
                .sorted(Comparator.comparingDouble(Listing::exposure).reversed())
                .limit(BEST_TERMS)
                .forEach(best ->
                        state.addBestTerms(best.term()).addBestRanks((int) Math.min(Integer.MAX_VALUE, best.rank())));
    }

    static int scoreAt(TermScores scores, int index) {
        return Byte.toUnsignedInt(scores.getScores().byteAt(index));
    }

    private static long termAt(TermScores scores, int index) {
        return index < scores.getTermsCount() ? scores.getTerms(index) : Long.MAX_VALUE;
    }

    private ScoreMap mapOf(int term) {
        return maps.getOrDefault(term, ScoreMap.EMPTY);
    }
}
