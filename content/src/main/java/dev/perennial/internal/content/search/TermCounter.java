package dev.perennial.internal.content.search;

import dev.perennial.internal.core.InputException;
import dev.perennial.internal.core.query.SearchQuery;
import dev.perennial.internal.proto.QueryTerms;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Supplier;

/** Splits queries into terms. A term's frequency is the total of the queries that contain it. */
public final class TermCounter implements Consumer<SearchQuery> {
    /** Rarer terms are left out, which bounds the score-to-rank maps. */
    public static final int KEPT_TERMS = 20_000;

    public static final int MAX_TERMS = 500_000;

    /** No word is that long, and the limit bounds the memory that the terms take. */
    private static final int MAX_TERM_CHARS = 40;

    private static final class Count {
        final String text;
        final String word;
        double frequency;
        long lastQuery;

        Count(String text, String word) {
            this.text = text;
            this.word = word.equals(text) || word.length() > 2 * MAX_TERM_CHARS ? text : word;
        }
    }

    private final Map<String, Count> counts = new HashMap<>();
    private long queries;
    private long skipped;
    private double searches;
    private boolean counted;

    @Override
    public void accept(SearchQuery query) {
        queries++;
        counted = false;
        if (query.frequency() > 0) {
            TermAnalyzer.SHARED.analyse(query.text(), (term, word) -> count(term.toString(), word, query.frequency()));
        }
        searches += counted ? query.frequency() : 0;
        skipped += counted ? 0 : 1;
        if (counts.size() > MAX_TERMS) {
            throw new InputException(
                    "there are more than " + MAX_TERMS + " different terms; keep the most frequent queries");
        }
    }

    private void count(String term, Supplier<String> word, double frequency) {
        if (term.length() > MAX_TERM_CHARS) {
            return;
        }
        Count count = counts.computeIfAbsent(term, text -> new Count(text, word.get()));
        if (count.lastQuery != queries) {
            count.lastQuery = queries;
            count.frequency += frequency;
        }
        counted = true;
    }

    /** The most frequent first. */
    public List<QueryTerms.Term> terms() {
        return counts.values().stream()
                .sorted(Comparator.<Count>comparingDouble(count -> -count.frequency)
                        .thenComparing(count -> count.text))
                .limit(KEPT_TERMS)
                .map(count -> QueryTerms.Term.newBuilder()
                        .setText(count.text)
                        .setWord(count.word)
                        .setShare((float) (count.frequency / searches))
                        .build())
                .toList();
    }

    public int distinctTerms() {
        return counts.size();
    }

    public long queries() {
        return queries;
    }

    /** Queries with a frequency of 0, or with nothing but stop words and punctuation. */
    public long skipped() {
        return skipped;
    }
}
