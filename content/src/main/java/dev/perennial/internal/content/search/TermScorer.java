package dev.perennial.internal.content.search;

import com.google.protobuf.ByteString;
import dev.perennial.internal.content.document.ParsedDocument;
import dev.perennial.internal.content.document.TextBlock;
import dev.perennial.internal.core.query.TermIds;
import dev.perennial.internal.proto.QueryTerms;
import dev.perennial.internal.proto.TermScores;
import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.apache.lucene.analysis.CharArrayMap;
import org.jspecify.annotations.Nullable;

/**
 * Scores a text for each term of the queries, by BM25 with Lucene's constants. A score must depend on the page alone,
 * so the average length is fixed and there is no inverse document frequency, which would alter no term's ranking.
 */
public final class TermScorer {
    /** A page keeps only its most frequently searched terms. */
    public static final int MAX_TERMS = 1_000;

    private static final double K1 = 1.2;
    private static final double B = 0.75;
    private static final double AVERAGE_LENGTH = 500;
    private static final int MAX_SCORE = 255;

    private final CharArrayMap<Integer> positions;
    private final int[] ids;

    /** Takes the terms with the most frequent first. */
    public TermScorer(List<QueryTerms.Term> terms) {
        positions = new CharArrayMap<>(terms.size(), false);
        ids = terms.stream().mapToInt(TermIds::of).toArray();
        for (int i = 0; i < ids.length; i++) {
            positions.put(terms.get(i).getText(), Integer.valueOf(i));
        }
    }

    /** A page that asks not to be indexed is in no result. */
    public TermScores score(ParsedDocument document) {
        return score(
                document.noindex()
                        ? List.of()
                        : document.blocks().stream().map(TextBlock::text).toList());
    }

    public TermScores score(List<String> texts) {
        Occurrences found = new Occurrences();
        for (String text : texts) {
            TermAnalyzer.SHARED.analyse(
                    text, (term, word) -> found.add(positions.get(term.buffer(), 0, term.length())));
        }
        double saturation = K1 * (1 - B + B * found.length / AVERAGE_LENGTH);
        NavigableMap<Integer, Long> byId = new TreeMap<>();
        found.counts.entrySet().stream()
                .sorted(Map.Entry.comparingByKey())
                .limit(MAX_TERMS)
                .forEach(entry -> {
                    double score = entry.getValue() / (entry.getValue() + saturation);
                    byId.put(ids[entry.getKey()], Math.max(1, Math.round(MAX_SCORE * score)));
                });
        ByteBuffer scores = ByteBuffer.allocate(byId.size());
        byId.values().forEach(score -> scores.put(score.byteValue()));
        return TermScores.newBuilder()
                .addAllTerms(byId.keySet())
                .setScores(ByteString.copyFrom(scores.flip()))
                .build();
    }

    private static final class Occurrences {
        final Map<Integer, Integer> counts = new HashMap<>();
        long length;

        void add(@Nullable Integer position) {
            length++;
            if (position != null) {
                counts.merge(position, 1, Integer::sum);
            }
        }
    }
}
