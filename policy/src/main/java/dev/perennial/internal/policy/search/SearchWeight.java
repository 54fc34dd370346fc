package dev.perennial.internal.policy.search;

import dev.perennial.internal.proto.PageRole;
import dev.perennial.internal.proto.PageState;
import dev.perennial.internal.proto.ScoredPage;
import dev.perennial.internal.proto.Scoring;
import dev.perennial.internal.proto.SearchState;
import dev.perennial.internal.proto.TermScores;

/**
 * Weighs a page by what searchers lose while its copy is out of date. That is the paper's gain for a refresh, averaged
 * over the changes found instead of over time, because the planner knows the page's rate of change already.
 */
public final class SearchWeight {
    /** What every page keeps of the mean weight, since one that nobody finds today may be found after its next change. */
    private static final double MIN_WEIGHT = 0.1;

    /** The weight of one page must not take the budget from all others. */
    private static final double MAX_WEIGHT = 100;

    /** About so many recent changes count. */
    private static final double MEMORY = 32;

    /** The prior counts for so many changes. It is part the mean of all pages, and part the page's own exposure. */
    private static final double PRIOR_CHANGES = 4;

    private static final double EXPOSURE_IN_PRIOR = 0.8;

    /** A page is ranked again once the number of pages has grown by this factor. */
    private static final double GROWTH = 1.25;

    /** Gains below this share of a page's mean exposure are slight, even if no change has brought more. */
    private static final double SLIGHT_GAIN = 0.001;

    private SearchWeight() {}

    /** The factor on a page's weight, which is about 1 in the mean. */
    public static double of(PageState page) {
        return page.hasSearch() ? page.getSearch().getWeight() : 1;
    }

    /** The page without what was learned under other queries. Era 0 stands for none. */
    public static PageState inEra(PageState page, int era) {
        return page.hasSearch() && page.getSearch().getEra() != era
                ? page.toBuilder().clearSearch().build()
                : page;
    }

    /** Sitemaps and feeds are visited for what they lead to, so they keep their weight. */
    public static boolean appliesTo(PageState page) {
        return page.getRole() != PageRole.PAGE_ROLE_SITEMAP && page.getRole() != PageRole.PAGE_ROLE_FEED;
    }

    /** Whether a page that has not changed should be placed among the others again. */
    public static boolean needsReranking(SearchState state, SearchRanking ranking) {
        return ranking.pages() > state.getRankedAmong() * GROWTH;
    }

    /**
     * Learns from a visit at which the page was scored.
     *
     * @param changed whether the page differed from its last version by more than noise
     */
    public static SearchState scored(SearchState before, Scoring scoring, boolean changed, SearchRanking ranking) {
        SearchState.Builder state = before.toBuilder()
                .setEra(scoring.getVersion().getEra())
                .setRevision(scoring.getVersion().getRevision());
        if (changed && scoring.hasPrevious()) {
            double kept = 1 - 1 / MEMORY;
            state.setGains((float)
                            (kept * before.getGains() + ranking.gain(scoring.getPrevious(), scoring.getCurrent())))
                    .setChanges((float) (kept * before.getChanges() + 1));
        }
        return placed(state.build(), scoring.getCurrent(), ranking);
    }

    /** Places a page among the others by its stored scores. */
    public static SearchState placed(SearchState before, TermScores scores, SearchRanking ranking) {
        SearchState.Builder state = before.toBuilder();
        ranking.place(scores, state);
        return weighed(state.build(), ranking);
    }

    /** Brings the weight up to date with the mean gain of all pages. */
    public static SearchState weighed(SearchState state, SearchRanking ranking) {
        if (ranking.meanExposure() == 0 && ranking.meanGain() == 0) {
            return state.toBuilder().setWeight(1).build();
        }
        double gains = state.getGains() / Math.max(ranking.meanGain(), SLIGHT_GAIN * ranking.meanExposure());
        double prior = 1 - EXPOSURE_IN_PRIOR + EXPOSURE_IN_PRIOR * state.getExposure();
        double expected = (gains + PRIOR_CHANGES * prior) / (state.getChanges() + PRIOR_CHANGES);
        return state.toBuilder()
                .setWeight((float) Math.min(MAX_WEIGHT, MIN_WEIGHT + (1 - MIN_WEIGHT) * expected))
                .build();
    }

    /** The row from which the maps count a page. */
    public static ScoredPage rowOf(SearchState state, TermScores scores) {
        return ScoredPage.newBuilder()
                .setScores(scores)
                .setGains(state.getGains())
                .setChanges(state.getChanges())
                .build();
    }
}
