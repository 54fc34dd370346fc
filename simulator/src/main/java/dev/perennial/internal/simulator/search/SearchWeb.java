package dev.perennial.internal.simulator.search;

import dev.perennial.internal.content.search.TermCounter;
import dev.perennial.internal.content.search.TermScorer;
import dev.perennial.internal.core.query.SearchQuery;
import dev.perennial.internal.policy.search.QueryWorkload;
import dev.perennial.internal.policy.search.RankMapBuilder;
import dev.perennial.internal.policy.search.SearchRanking;
import dev.perennial.internal.proto.QueryTerms;
import dev.perennial.internal.proto.ScoredPage;
import dev.perennial.internal.proto.TermScores;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;

/** A seeded web and a log of searches on it. A page's topics, rate of change and kind of change are independent. */
public final class SearchWeb {
    /** How the pages change. */
    public enum Mix {
        /** Half of them in nothing that is searched for, three in ten by scrolling, and the rest by a new article. */
        MIXED,
        /** All by a new article, so that no page's changes matter more than another's for long. */
        ALIKE
    }

    /** The unit of time. It stands for a day or so, and is short because idle virtual time costs CPU time too. */
    public static final long ROUND_MS = 60_000;

    private static final double FASTEST_ROUNDS = 0.5;
    private static final double SLOWEST_ROUNDS = 100;
    private static final int SEARCHES = 5_000;

    private final long endMs;
    private final List<SearchPage> pages = new ArrayList<>();
    private final List<SearchQuery> queries;
    private final List<QueryTerms.Term> terms;
    private final TermScorer scorer;
    private final List<Map<Integer, TermScores>> scores = new ArrayList<>();

    public SearchWeb(Mix mix, int size, int rounds, long seed) {
        RandomGenerator random = new SplittableRandom(seed);
        endMs = rounds * ROUND_MS;
        queries = SyntheticVocabulary.queries(SEARCHES, random);
        TermCounter counter = new TermCounter();
        queries.forEach(counter);
        terms = counter.terms();
        scorer = new TermScorer(terms);
        for (int page = 0; page < size; page++) {
            double period = ROUND_MS * FASTEST_ROUNDS * Math.pow(SLOWEST_ROUNDS / FASTEST_ROUNDS, random.nextDouble());
            pages.add(new SearchPage(kind(mix, random.nextDouble()), period, endMs, random));
            scores.add(new HashMap<>());
        }
    }

    private static SearchPage.Kind kind(Mix mix, double chance) {
        if (mix == Mix.ALIKE || chance < 0.2) {
            return SearchPage.Kind.REWRITE;
        }
        return chance < 0.5 ? SearchPage.Kind.SCROLL : SearchPage.Kind.COSMETIC;
    }

    int size() {
        return pages.size();
    }

    long endMs() {
        return endMs;
    }

    SearchPage page(int page) {
        return pages.get(page);
    }

    List<SearchQuery> queries() {
        return queries;
    }

    List<QueryTerms.Term> terms() {
        return terms;
    }

    TermScores scores(String text) {
        return scorer.score(List.of(text));
    }

    TermScores scoresAt(int page, long timeMs) {
        return scores.get(page)
                .computeIfAbsent(
                        page(page).versionAt(timeMs),
                        version -> scorer.score(page(page).paragraphs(version)));
    }

    /** The maps of the live web at a moment. */
    SearchRanking rankingAt(long timeMs) {
        QueryWorkload workload = new QueryWorkload(QueryWorkload.nextTerms(QueryTerms.getDefaultInstance(), terms));
        RankMapBuilder builder = new RankMapBuilder(workload, timeMs);
        for (int page = 0; page < size(); page++) {
            builder.add(
                    ScoredPage.newBuilder().setScores(scoresAt(page, timeMs)).build());
        }
        return new SearchRanking(workload, builder.build());
    }
}
