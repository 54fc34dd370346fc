package dev.perennial.internal.parser;

import static org.assertj.core.api.Assertions.assertThat;

import dev.perennial.internal.core.collection.CollectionSource;
import dev.perennial.internal.core.settings.Settings;
import dev.perennial.internal.policy.search.QueryWorkload;
import dev.perennial.internal.proto.Fetch;
import dev.perennial.internal.proto.FetchResult;
import dev.perennial.internal.proto.Observation;
import dev.perennial.internal.proto.PageRole;
import dev.perennial.internal.proto.PageState;
import dev.perennial.internal.proto.QueryTerms;
import dev.perennial.internal.proto.Scoring;
import dev.perennial.internal.proto.SearchState;
import dev.perennial.internal.proto.VisitStatus;
import dev.perennial.internal.store.MemoryStore;
import dev.perennial.internal.store.views.StoredQueries;
import java.time.InstantSource;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class QueryScoringTest extends WithParserFixture {
    private static final String URL = "https://example.org/";

    private final MemoryStore store = new MemoryStore();
    private final StoredQueries queries = new StoredQueries(store);
    private ParserStage parser;

    @BeforeEach
    void start() {
        InstantSource clock = () -> fixture.now;
        parser = new ParserStage(
                fixture.archive, QueryScorer.following(store, clock), CollectionSource.of(Settings.DEFAULTS), clock);
    }

    @Test
    void aChangedPageIsScoredInBothVersions() {
        turnOn();
        Observation first = parse(fixture.html(ParserFixture.page(URL), "<p>High tides"));
        assertThat(first.getScoring().getCurrent().getTermsCount()).isOne();
        assertThat(first.getScoring().hasPrevious()).isFalse();

        Scoring second = parse(fixture.html(ParserFixture.after(first), "<p>Calm<script>tide</script>"))
                .getScoring();
        assertThat(second.getPrevious()).isEqualTo(first.getScoring().getCurrent());
        assertThat(second.getCurrent().getTermsCount()).isZero();
    }

    @Test
    void aPageFromBeforeTheQueriesIsScoredFromTheArchiveOnce() {
        Observation first = parse(fixture.html(ParserFixture.page(URL), "<p>High tides"));
        assertThat(first.hasScoring()).isFalse();
        turnOn();

        assertThat(parse(notModified(ParserFixture.after(first)))
                        .getScoring()
                        .getCurrent()
                        .getTermsCount())
                .isOne();
        SearchState scored = SearchState.newBuilder().setEra(1).setRevision(1).build();
        assertThat(parse(notModified(ParserFixture.after(first).setSearch(scored)))
                        .hasScoring())
                .isFalse();
    }

    @Test
    void onlyDocumentsAreInTheResults() {
        turnOn();
        Observation frame =
                parse(fixture.html(ParserFixture.page(URL).setRole(PageRole.PAGE_ROLE_REQUISITE), "<p>tide"));
        assertThat(frame.hasScoring()).isTrue();
        assertThat(frame.getScoring().getCurrent().getTermsCount()).isZero();
        assertThat(parse(fixture.html(ParserFixture.page(URL).setRole(PageRole.PAGE_ROLE_FEED), "<p>tide"))
                        .hasScoring())
                .isFalse();
    }

    private void turnOn() {
        queries.publish(QueryWorkload.nextTerms(
                queries.terms(),
                List.of(QueryTerms.Term.newBuilder().setText("tide").setShare(1).build())));
        fixture.now = fixture.now.plusSeconds(60);
    }

    private static FetchResult notModified(PageState.Builder page) {
        return FetchResult.newBuilder()
                .setPage(page)
                .setFetch(Fetch.newBuilder().setStatus(VisitStatus.VISIT_STATUS_NOT_MODIFIED))
                .build();
    }

    private Observation parse(FetchResult result) {
        fixture.sent.clear();
        parser.handle(List.of(result), fixture);
        return fixture.observation();
    }
}
