package dev.perennial.internal.estimator;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.google.protobuf.ByteString;
import dev.perennial.internal.archive.index.VersionIndex;
import dev.perennial.internal.bus.MessageEnvelope;
import dev.perennial.internal.core.collection.CollectionSource;
import dev.perennial.internal.core.query.TermIds;
import dev.perennial.internal.core.settings.Settings;
import dev.perennial.internal.policy.search.QueryWorkload;
import dev.perennial.internal.proto.Capture;
import dev.perennial.internal.proto.Document;
import dev.perennial.internal.proto.Fetch;
import dev.perennial.internal.proto.Observation;
import dev.perennial.internal.proto.PageState;
import dev.perennial.internal.proto.QueryTerms;
import dev.perennial.internal.proto.RankedWord;
import dev.perennial.internal.proto.SchedulerMessage;
import dev.perennial.internal.proto.ScoredPage;
import dev.perennial.internal.proto.Scoring;
import dev.perennial.internal.proto.SearchState;
import dev.perennial.internal.proto.TermScores;
import dev.perennial.internal.proto.VisitStatus;
import dev.perennial.internal.store.MemoryStore;
import dev.perennial.internal.store.StoreTable;
import dev.perennial.internal.store.views.ScoredPages;
import dev.perennial.internal.store.views.StoredQueries;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Two estimators on one store, as on a cluster. */
class SearchTest {
    private static final QueryTerms.Term TIDE = term("tide");

    private final MemoryStore store = new MemoryStore();
    private final StoredQueries queries = new StoredQueries(store);
    private final Map<String, PageState> pages = new HashMap<>();
    private long now = 1_700_000_000_000L;
    private final EstimatorStage one = estimator();
    private final EstimatorStage other = estimator();

    @BeforeEach
    void crawlThreePages() {
        publish(TIDE);
        accept(one, content("a", -1, 90));
        accept(other, content("b", -1, 60));
        accept(one, content("c", -1, 30));
    }

    @Test
    void aPageIsRankedAmongThoseThatOtherEstimatorsSaw() {
        SearchState state = accept(other, content("c", 30, 100)).getSearch();

        assertThat(state.getGains()).isCloseTo(12.90860f, within(1e-4f));
        assertThat(new VersionIndex(store).latest(url("c")).orElseThrow().getBestWordsList())
                .containsExactly(
                        RankedWord.newBuilder().setWord("tide").setRank(1).build());
    }

    @Test
    void anObservationThatComesAgainMeasuresTheSameAndCountsOnce() {
        Observation observation = content("a", 90, 20).build();
        accept(other, unchanged("b"));
        PageState first = handle(one, observation);
        assertThat(first.getSearch().getGains()).isCloseTo(27.46890f, within(1e-4f));
        assertThat(handle(other, observation).getSearch()).isEqualTo(first.getSearch());

        pages.put(
                url("a"),
                first.toBuilder().setGeneration(first.getGeneration() + 1).build());
        accept(one, content("a", 20, 200));
        handle(other, observation);
        accept(one, unchanged("b"));
        assertThat(knots()).containsExactly(200, 60, 30);
    }

    @Test
    void pagesWhoseChangesAlterResultsComeToWeighMore() {
        for (int round = 0; round < 10; round++) {
            accept(one, round % 2 == 0 ? content("a", 90, 0) : content("a", 0, 90));
            accept(other, content("b", 60, 60));
        }
        assertThat(pages.get(url("a")).getSearch().getWeight()).isGreaterThan(1.5f);
        assertThat(pages.get(url("b")).getSearch().getWeight()).isBetween(0.1f, 0.5f);
    }

    @Test
    void aNewPageStartsFromItsPlaceInTheResults() {
        float top = accept(one, content("top", -1, 200)).getSearch().getWeight();
        float unmatched = accept(one, content("unmatched", -1, 0)).getSearch().getWeight();
        assertThat(top).isGreaterThan(1);
        assertThat(unmatched).isBetween(0.1f, 1f);
    }

    @Test
    void aPageThatNeverChangesIsPlacedAgainAsTheCrawlGrows() {
        float before = accept(one, unchanged("a")).getSearch().getExposure();
        IntStream.range(0, 6).forEach(i -> accept(other, content("better" + i, -1, 200 + i)));
        SearchState after = accept(other, unchanged("a")).getSearch();
        assertThat(after.getBestRanksList()).containsExactly(7);
        assertThat(after.getExposure()).isLessThan(before / 4);
    }

    @Test
    void aPageThatHasGoneLeavesTheMaps() {
        assertThat(accept(one, visit("a", VisitStatus.VISIT_STATUS_GONE)).hasSearch())
                .isFalse();
        accept(one, unchanged("b"));
        assertThat(knots()).containsExactly(60, 30);
        assertThat(queries.maps().getPages()).isEqualTo(2);
    }

    @Test
    void aVersionThatItsParserDidNotScoreIsScoredAtTheNextVisit() {
        assertThat(accept(one, content("a", 90, 20).clearScoring()).getSearch().getRevision())
                .isZero();
    }

    @Test
    void otherQueriesOrNoneLeaveNothingBehind() {
        Observation.Builder late = content("b", 60, 10);
        publish(term("moon"));
        assertThat(store.rowCount(StoreTable.TERM_SCORES)).isZero();
        assertThat(accept(one, unchanged("a")).hasSearch()).isFalse();
        assertThat(accept(other, late).hasSearch()).isFalse();

        assertThat(accept(one, content("c", -1, 5)).hasSearch()).isTrue();
        publish();
        assertThat(accept(one, unchanged("c")).hasSearch()).isFalse();
        assertThat(store.rowCount(StoreTable.TERM_SCORES)).isZero();
    }

    @Test
    void aLargeCrawlIsReadInSlices() {
        ScoredPages rows = new ScoredPages(store, 1);
        ScoredPage row = ScoredPage.newBuilder().setScores(scores(10)).build();
        store.write(IntStream.range(0, 15_000)
                .mapToObj(i ->
                        rows.put(PageState.newBuilder().setUrl(url("p" + i)).build(), row))
                .toList());
        accept(one, unchanged("a"));
        assertThat(queries.maps().getPages()).isLessThan(4);
        accept(one, unchanged("a"));
        assertThat(queries.maps().getPages()).isEqualTo(15_003);
    }

    private List<Integer> knots() {
        List<Integer> knots = new ArrayList<>();
        queries.maps().getTerms(0).getKnots().forEach(knot -> knots.add(Byte.toUnsignedInt(knot)));
        return knots;
    }

    private EstimatorStage estimator() {
        return new EstimatorStage(store, CollectionSource.of(Settings.DEFAULTS), () -> Instant.ofEpochMilli(now));
    }

    private void publish(QueryTerms.Term... terms) {
        queries.publish(QueryWorkload.nextTerms(queries.terms(), List.of(terms)));
    }

    /** An hour later, as the scheduler would. */
    private PageState accept(EstimatorStage estimator, Observation.Builder observation) {
        now += 3_600_000;
        PageState page = handle(estimator, observation.build());
        pages.put(
                page.getUrl(),
                page.toBuilder().setGeneration(page.getGeneration() + 1).build());
        return page;
    }

    private static PageState handle(EstimatorStage estimator, Observation observation) {
        List<MessageEnvelope<?>> sent = new ArrayList<>();
        estimator.handle(List.of(observation), sent::addAll);
        return ((SchedulerMessage) sent.get(0).message()).getOutcome().getPage();
    }

    /** A score of 0 is a version without the term, and -1 no version. */
    private Observation.Builder content(String name, int previous, int current) {
        Scoring.Builder scoring =
                Scoring.newBuilder().setVersion(queries.version()).setCurrent(scores(current));
        if (previous >= 0) {
            scoring.setPrevious(scores(previous));
        }
        return visit(name, VisitStatus.VISIT_STATUS_CONTENT)
                .addCaptures(Capture.getDefaultInstance())
                .setDocument(Document.newBuilder().setContentDigest(now))
                .setScoring(scoring);
    }

    private Observation.Builder unchanged(String name) {
        return visit(name, VisitStatus.VISIT_STATUS_NOT_MODIFIED);
    }

    private Observation.Builder visit(String name, VisitStatus status) {
        return Observation.newBuilder()
                .setPage(pages.getOrDefault(
                        url(name), PageState.newBuilder().setUrl(url(name)).build()))
                .setFetch(Fetch.newBuilder().setTimeMs(now).setStatus(status));
    }

    private static TermScores scores(int score) {
        return score == 0
                ? TermScores.getDefaultInstance()
                : TermScores.newBuilder()
                        .addTerms(TermIds.of(TIDE))
                        .setScores(ByteString.copyFrom(new byte[] {(byte) score}))
                        .build();
    }

    private static QueryTerms.Term term(String text) {
        return QueryTerms.Term.newBuilder()
                .setText(text)
                .setWord(text)
                .setShare(1)
                .build();
    }

    private static String url(String name) {
        return "https://example.org/" + name;
    }
}
