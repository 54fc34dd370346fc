package dev.perennial.internal.content.search;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import com.google.protobuf.ByteString;
import dev.perennial.internal.content.document.Fingerprint;
import dev.perennial.internal.content.document.ParsedDocument;
import dev.perennial.internal.content.document.TextBlock;
import dev.perennial.internal.core.query.SearchQuery;
import dev.perennial.internal.core.query.TermIds;
import dev.perennial.internal.proto.QueryTerms;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TermsTest {
    @Test
    void aTermIsAsFrequentAsTheQueriesThatContainIt() {
        TermCounter counter = count(
                new SearchQuery("Tides in Brest", 6),
                new SearchQuery("tide tide tables", 3),
                new SearchQuery("moon", 1),
                new SearchQuery("to be?", 50),
                new SearchQuery("sun", 0));
        assertThat(counter.terms())
                .extracting(QueryTerms.Term::getWord, QueryTerms.Term::getShare)
                .containsExactly(
                        tuple("Tides", 0.9f), tuple("Brest", 0.6f), tuple("tables", 0.3f), tuple("moon", 0.1f));
        assertThat(counter.skipped()).isEqualTo(2);
    }

    @ParameterizedTest
    @CsvSource({
        "cafe, CAFÉS",
        "café, cafe\u0301",
        "sailing, She sails.",
        "harbour, the harbour’s wall",
        "ｗｉｆｉ, WiFi",
        "Москва, МОСКВА",
        "猫, 黒猫です"
    })
    void aQueryMatchesOtherSpellingsOfItsWord(String query, String text) {
        assertThat(score(query, text)).isPositive();
        assertThat(score(query, "something else")).isZero();
    }

    @Test
    void anEndlessRunOfAccentsHidesNoOtherWord() {
        assertThat(score("tide", "e" + "\u0301\u0316".repeat(100_000) + " tide"))
                .isPositive();
    }

    @Test
    void scoresAreThoseOfBm25() {
        // At the usual length, n occurrences score n / (n + 1.2).
        assertThat(score("tide", "tide " + "sand ".repeat(499))).isEqualTo(116);
        assertThat(score("tide", "tide ".repeat(5) + "sand ".repeat(495))).isEqualTo(206);
        assertThat(score("tide", "tide " + "sand ".repeat(999))).isEqualTo(82);
    }

    @Test
    void aPageThatAsksNotToBeIndexedIsInNoResult() {
        TermScorer scorer = new TermScorer(count(new SearchQuery("tide", 1)).terms());
        List<TextBlock> blocks = List.of(TextBlock.title("Tides"));
        assertThat(scorer.score(new ParsedDocument(
                                "Tides",
                                true,
                                blocks,
                                List.of(),
                                List.of(),
                                Map.of(),
                                false,
                                false,
                                false,
                                Fingerprint.NONE))
                        .getTermsCount())
                .isOne();
        assertThat(scorer.score(new ParsedDocument(
                                "Tides",
                                true,
                                blocks,
                                List.of(),
                                List.of(),
                                Map.of(),
                                true,
                                false,
                                false,
                                Fingerprint.NONE))
                        .getTermsCount())
                .isZero();
    }

    @Test
    void theRarestTermsGiveWayAtTheLimits() {
        int terms = TermCounter.KEPT_TERMS + 5;
        List<String> words = IntStream.range(0, terms).mapToObj(i -> "w" + i).toList();
        List<QueryTerms.Term> kept = count(IntStream.range(0, terms)
                        .mapToObj(i -> new SearchQuery(words.get(i), terms - i))
                        .toArray(SearchQuery[]::new))
                .terms();
        assertThat(kept.stream().map(QueryTerms.Term::getText).toList())
                .isEqualTo(words.subList(0, TermCounter.KEPT_TERMS));

        assertThat(new TermScorer(kept).score(words).getTermsList())
                .isEqualTo(kept.stream()
                        .limit(TermScorer.MAX_TERMS)
                        .map(TermIds::of)
                        .sorted()
                        .toList());
    }

    private static int score(String query, String text) {
        ByteString scores = new TermScorer(count(new SearchQuery(query, 1)).terms())
                .score(List.of(text))
                .getScores();
        return scores.isEmpty() ? 0 : Byte.toUnsignedInt(scores.byteAt(0));
    }

    private static TermCounter count(SearchQuery... queries) {
        TermCounter counter = new TermCounter();
        List.of(queries).forEach(counter);
        return counter;
    }
}
