package dev.perennial.internal.policy.search;

import dev.perennial.internal.core.query.TermIds;
import dev.perennial.internal.proto.QueriesVersion;
import dev.perennial.internal.proto.QueryTerms;
import dev.perennial.internal.proto.RankedWord;
import dev.perennial.internal.proto.SearchState;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** The terms that people search for. */
public final class QueryWorkload {
    /** With less in common, what was learned under the former queries would mislead more than it helps. */
    private static final double MIN_OVERLAP = 0.5;

    private final QueriesVersion version;
    private final Map<Integer, QueryTerms.Term> terms = new HashMap<>();

    public QueryWorkload(QueryTerms stored) {
        version = stored.getVersion();
        stored.getTermsList().forEach(term -> terms.putIfAbsent(TermIds.of(term), term));
    }

    /** The record that puts these terms in force, or none if the list is empty. It is the former one if they are. */
    public static QueryTerms nextTerms(QueryTerms former, List<QueryTerms.Term> terms) {
        if (former.getTermsList().equals(terms)) {
            return former;
        }
        QueriesVersion before = former.getVersion();
        QueriesVersion.Builder version = before.toBuilder().setRevision(before.getRevision() + 1);
        if (overlap(former.getTermsList(), terms) < MIN_OVERLAP) {
            version.setEra(terms.isEmpty() ? 0 : version.getRevision()).setRetiredEra(before.getEra());
        }
        return QueryTerms.newBuilder().setVersion(version).addAllTerms(terms).build();
    }

    private static double overlap(List<QueryTerms.Term> some, List<QueryTerms.Term> others) {
        Map<String, Double> parts = parts(some);
        return parts(others).entrySet().stream()
                .mapToDouble(term -> Math.min(term.getValue(), parts.getOrDefault(term.getKey(), 0.0)))
                .sum();
    }

    private static Map<String, Double> parts(List<QueryTerms.Term> terms) {
        double total = terms.stream().mapToDouble(QueryTerms.Term::getShare).sum();
        return terms.stream().collect(Collectors.toMap(QueryTerms.Term::getText, term -> term.getShare() / total));
    }

    public QueriesVersion version() {
        return version;
    }

    /** The terms that bring a page the most attention, as people typed them. */
    public List<RankedWord> bestWords(SearchState state) {
        List<RankedWord> words = new ArrayList<>();
        for (int i = 0; i < state.getBestTermsCount(); i++) {
            QueryTerms.Term term = terms.get(state.getBestTerms(i));
            if (term != null) {
                words.add(RankedWord.newBuilder()
                        .setWord(term.getWord())
                        .setRank(state.getBestRanks(i))
                        .build());
            }
        }
        return words;
    }

    /** 0 for a term that is no longer searched for. */
    double share(int term) {
        return terms.getOrDefault(term, QueryTerms.Term.getDefaultInstance()).getShare();
    }
}
