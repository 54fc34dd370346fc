package dev.perennial.internal.admin.page;

import dev.perennial.internal.policy.search.SearchWeight;
import dev.perennial.internal.proto.LatestVisit;
import dev.perennial.internal.proto.PageState;
import dev.perennial.internal.proto.Presence;
import dev.perennial.internal.proto.QueriesVersion;
import dev.perennial.internal.proto.SearchState;
import java.util.List;
import java.util.Optional;

/**
 * What {@code --queries} does to a page.
 *
 * @param weight the factor on the page's weight
 * @param terms those that bring it the most attention
 */
public record SearchRankView(float weight, String explanation, List<Term> terms) {
    /** A word of the queries, and the page's estimated rank among the stored pages that contain it. */
    public record Term(String word, int rank) {}

    private static final double MUCH = 1.25;

    /** Empty if the crawl has no queries, or they do not bear on this page. */
    static Optional<SearchRankView> of(QueriesVersion queries, PageState page, Optional<LatestVisit> latest) {
        boolean absent = page.getPresence() == Presence.PRESENCE_GONE || page.getPresence() == Presence.PRESENCE_MOVED;
        if (queries.getEra() == 0 || absent || !SearchWeight.appliesTo(page)) {
            return Optional.empty();
        }
        SearchState state = page.getSearch();
        if (state.getEra() != queries.getEra()) {
            return Optional.of(new SearchRankView(
                    1, "It counts as an average page until its next visit scores it for the queries.", List.of()));
        }
        if (state.getRankedAmong() == 0) {
            return Optional.of(new SearchRankView(
                    1, "It counts as an average page until its next visit ranks it among the others.", List.of()));
        }
        List<Term> terms = latest.stream()
                .flatMap(visit -> visit.getBestWordsList().stream())
                .map(word -> new Term(word.getWord(), word.getRank()))
                .toList();
        String effect =
                page.getFixedIntervalMs() > 0 ? "its fixed interval holds all the same" : effect(state.getWeight());
        return Optional.of(new SearchRankView(state.getWeight(), cause(state) + ", so " + effect + ".", terms));
    }

    private static String cause(SearchState state) {
        if (state.getChanges() == 0) {
            return "No change of it has been measured yet and " + exposure(state);
        }
        if (state.getGains() == 0) {
            return "Its changes have not altered search results and " + exposure(state);
        }
        return "Its changes have altered search results" + (state.getWeight() > 1 ? "" : " only a little") + " and "
                + exposure(state);
    }

    private static String exposure(SearchState state) {
        if (state.getExposure() == 0) {
            return "it matches no query";
        }
        return state.getExposure() > 1
                ? "searchers see it more than the average page"
                : "searchers see it no more than the average page";
    }

    private static String effect(double weight) {
        if (weight > MUCH) {
            return "it is visited more often";
        }
        return weight < 1 / MUCH ? "it is visited less often" : "it is visited about as often as without the queries";
    }
}
