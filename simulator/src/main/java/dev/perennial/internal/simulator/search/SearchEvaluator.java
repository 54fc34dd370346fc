package dev.perennial.internal.simulator.search;

import dev.perennial.internal.policy.search.RankAttention;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/** Runs the whole queries, not their single terms, against what a crawler had stored. The first half is its warm-up. */
public final class SearchEvaluator {
    /** Means over the second half. {@code visits} counts those of one page in one round. */
    public record Result(double quality, double freshness, double visits) {}

    private record Search(List<Integer> terms, double frequency) {}

    private static final int SAMPLES = 100;

    private final SearchWeb web;
    private final List<Search> searches;

    public SearchEvaluator(SearchWeb web) {
        this.web = web;
        searches = web.queries().stream()
                .map(query -> new Search(web.scores(query.text()).getTermsList(), query.frequency()))
                .toList();
    }

    public Result evaluate(VisitTimes visitTimes) {
        double quality = 0;
        double fresh = 0;
        for (long time : sampleTimes()) {
            SearchIndex live = new SearchIndex(web, page -> time);
            SearchIndex stored = new SearchIndex(web, page -> visitTimes.copiedMs(page, time));
            SearchQuality q = new SearchQuality();
            searches.forEach(
                    search -> q.add(search.frequency(), stored.search(search.terms()), live.search(search.terms())));
            quality += q.value();
            fresh += IntStream.range(0, web.size())
                    .filter(page -> web.page(page).versionAt(visitTimes.copiedMs(page, time))
                            == web.page(page).versionAt(time))
                    .count();
        }
        double pageRounds = web.size() * (web.endMs() / 2.0) / SearchWeb.ROUND_MS;
        return new Result(
                quality / SAMPLES, fresh / SAMPLES / web.size(), visitTimes.countAfter(web.endMs() / 2) / pageRounds);
    }

    /** The attention that each page gets in the results of the live web. */
    double[] clicks() {
        double[] clicks = new double[web.size()];
        for (long time : sampleTimes()) {
            SearchIndex live = new SearchIndex(web, page -> time);
            for (Search search : searches) {
                List<Integer> results = SearchQuality.results(live.search(search.terms()));
                for (int i = 0; i < results.size(); i++) {
                    clicks[results.get(i)] += search.frequency() * RankAttention.at(i + 1.0) / SAMPLES;
                }
            }
        }
        return clicks;
    }

    /** At random, so that they are not in phase with any crawler's cycle. */
    private long[] sampleTimes() {
        return new SplittableRandom(1)
                .longs(SAMPLES, web.endMs() / 2, web.endMs())
                .toArray();
    }
}
