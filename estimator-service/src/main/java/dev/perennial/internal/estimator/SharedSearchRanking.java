package dev.perennial.internal.estimator;

import dev.perennial.internal.policy.search.QueryWorkload;
import dev.perennial.internal.policy.search.RankMapBuilder;
import dev.perennial.internal.policy.search.SearchRanking;
import dev.perennial.internal.proto.Observation;
import dev.perennial.internal.proto.QueriesVersion;
import dev.perennial.internal.store.RowStore;
import dev.perennial.internal.store.StoreWrite;
import dev.perennial.internal.store.views.ScoredPages;
import dev.perennial.internal.store.views.StoredQueries;
import dev.perennial.internal.store.views.VersionedCache;
import java.time.Duration;
import java.time.InstantSource;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The queries and the score-to-rank maps that all estimators share. They take turns to rebuild the maps from the stored
 * scores, a slice between two batches, so that a large crawl does not hold up the outcomes.
 */
final class SharedSearchRanking {
    private static final int ROWS_PER_SLICE = 10_000;
    private static final long PAUSE_MS_PER_PAGE = 2;
    private static final long MIN_PAUSE_CAP_MS = 60_000;
    private static final long ASK_EVERY_MS = 200;

    private record Build(QueriesVersion version, ScoredPages.Pass pass, RankMapBuilder builder) {}

    private final RowStore store;
    private final StoredQueries queries;
    private final InstantSource clock;
    private final long minPauseMs;
    private final VersionedCache<QueryWorkload> workload;
    private final VersionedCache<SearchRanking> ranking;
    private @Nullable Build build;
    private long scoredPages;
    private long askedMs;

    SharedSearchRanking(RowStore store, Duration minInterval, InstantSource clock) {
        this.store = store;
        this.clock = clock;
        queries = new StoredQueries(store);
        // No page is planned twice within the shortest interval, so newer maps would be of little use.
        minPauseMs = Math.min(MIN_PAUSE_CAP_MS, minInterval.toMillis());
        workload = new VersionedCache<>(queries::version, () -> new QueryWorkload(queries.terms()), clock);
        ranking = new VersionedCache<>(
                () -> List.of(workload.get().version(), queries.mapsStamp()),
                () -> new SearchRanking(workload.get(), queries.maps()),
                clock);
        // What was scored before a restart may not be in the maps.
        scoredPages = Long.MAX_VALUE / 2;
    }

    SearchBatch begin(List<Observation> batch) {
        int newestRevision = batch.stream()
                .mapToInt(observation -> observation.getScoring().getVersion().getRevision())
                .max()
                .orElse(0);
        return new SearchBatch(store, current(newestRevision), batch);
    }

    /** Returns once the batch's scores are durable. */
    void record(SearchBatch batch) {
        List<StoreWrite.Put> writes = batch.writes();
        if (!writes.isEmpty()) {
            store.write(writes);
            scoredPages += writes.size();
        }
    }

    /**
     * Empty while there are no queries. A parser may have heard of a revision first, which makes this read the queries
     * again.
     */
    private Optional<SearchRanking> current(int newestRevision) {
        QueryWorkload terms = workload.get();
        if (terms.version().getRevision() < newestRevision) {
            terms = workload.refresh();
        }
        if (terms.version().getEra() == 0) {
            build = null;
            return Optional.empty();
        }
        SearchRanking known = ranking.get();
        SearchRanking current = known.workload().version().equals(terms.version()) ? known : ranking.refresh();
        return Optional.of(advanceBuild(current) ? ranking.refresh() : current);
    }

    /** Returns true if it has published new maps. */
    private boolean advanceBuild(SearchRanking current) {
        QueriesVersion version = current.workload().version();
        if (build == null || !build.version().equals(version)) {
            build = claim(current)
                    ? new Build(
                            version,
                            new ScoredPages(store, version.getEra()).pass(),
                            new RankMapBuilder(current.workload(), clock.millis()))
                    : null;
        }
        if (build == null || !build.pass().advance(ROWS_PER_SLICE, build.builder()::add)) {
            return false;
        }
        queries.publish(build.builder().build());
        build = null;
        return true;
    }

    private boolean claim(SearchRanking current) {
        long now = clock.millis();
        long pauseMs = Math.max(ASK_EVERY_MS, Math.max(minPauseMs, current.pages() * PAUSE_MS_PER_PAGE));
        if (!RankMapBuilder.isDue(current, scoredPages) || Math.abs(now - askedMs) < pauseMs / 4) {
            return false;
        }
        askedMs = now;
        if (!queries.claimBuild(now, pauseMs)) {
            return false;
        }
        scoredPages = 0;
        return true;
    }
}
