package dev.perennial.internal.estimator;

import dev.perennial.internal.policy.search.SearchRanking;
import dev.perennial.internal.policy.search.SearchWeight;
import dev.perennial.internal.proto.Observation;
import dev.perennial.internal.proto.PageState;
import dev.perennial.internal.proto.Presence;
import dev.perennial.internal.proto.RankedWord;
import dev.perennial.internal.proto.ScoredPage;
import dev.perennial.internal.proto.Scoring;
import dev.perennial.internal.proto.SearchState;
import dev.perennial.internal.proto.VisitStatus;
import dev.perennial.internal.store.RowKey;
import dev.perennial.internal.store.RowStore;
import dev.perennial.internal.store.StoreWrite;
import dev.perennial.internal.store.views.ScoredPages;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * What the queries make of one batch of observations. A gain comes from the two versions that the parser scored, never
 * from a stored row, so an observation that is delivered again measures the same.
 */
final class SearchBatch {

    private final @Nullable SearchRanking ranking;
    private final int era;
    private final ScoredPages rows;
    private final Map<String, ScoredPage> toRerank;
    private final Map<RowKey, StoreWrite.Put> writes = new LinkedHashMap<>();

    SearchBatch(RowStore store, Optional<SearchRanking> current, List<Observation> batch) {

        ranking = current.orElse(null);
        era = current.map(found -> found.workload().version().getEra()).orElse(0);
        rows = new ScoredPages(store, era);
        List<String> urls = current.stream()
                .flatMap(found -> batch.stream()
                        .filter(observation -> !observation.hasScoring())
                        .map(Observation::getPage)
                        .filter(page -> page.hasSearch() && SearchWeight.needsReranking(page.getSearch(), found)))
                .map(PageState::getUrl)
                .toList();
        toRerank = urls.isEmpty() ? Map.of() : rows.getAll(urls);
    }

    /** Gives a page, as the visit has left it, its search state. */
    PageState learn(Observation observation, PageState visited, boolean changed) {
        PageState page = SearchWeight.inEra(visited, era);
        if (ranking == null) {
            return page;
        }
        if (page.getPresence() != Presence.PRESENCE_LIVE || !SearchWeight.appliesTo(page)) {
            if (page.hasSearch()) {
                write(observation, ScoredPage.getDefaultInstance());
            }
            return page.toBuilder().clearSearch().build();
        }
        Scoring scoring = observation.getScoring();
        if (scoring.getVersion().getEra() == era) {
            SearchState state = SearchWeight.scored(page.getSearch(), scoring, changed, ranking);
            write(observation, SearchWeight.rowOf(state, scoring.getCurrent()));
            return page.toBuilder().setSearch(state).build();
        }
        return page.hasSearch()
                ? page.toBuilder()
                        .setSearch(unscored(observation, page.getSearch(), ranking))
                        .build()
                : page;
    }

    List<RankedWord> bestWords(PageState page) {
        return ranking == null ? List.of() : ranking.workload().bestWords(page.getSearch());
    }

    List<StoreWrite.Put> writes() {
        return List.copyOf(writes.values());
    }

    private SearchState unscored(Observation observation, SearchState state, SearchRanking current) {
        if (observation.getFetch().getStatus() == VisitStatus.VISIT_STATUS_CONTENT) {
            // Its parser had not heard of these queries, so the next visit must make up for it.
            return state.toBuilder().clearRevision().build();
        }
        ScoredPage row = toRerank.get(observation.getPage().getUrl());
        return row == null
                ? SearchWeight.weighed(state, current)
                : SearchWeight.placed(state, row.getScores(), current);
    }

    private void write(Observation observation, ScoredPage row) {
        StoreWrite.Put put = rows.put(observation.getPage(), row);
        writes.merge(put.key(), put, (one, other) -> one.version() > other.version() ? one : other);
    }
}
