package dev.perennial.internal.parser;

import dev.perennial.internal.content.document.ParsedDocument;
import dev.perennial.internal.content.search.TermScorer;
import dev.perennial.internal.policy.search.SearchWeight;
import dev.perennial.internal.proto.PageRole;
import dev.perennial.internal.proto.PageState;
import dev.perennial.internal.proto.QueriesVersion;
import dev.perennial.internal.proto.QueryTerms;
import dev.perennial.internal.proto.Scoring;
import dev.perennial.internal.proto.TermScores;
import dev.perennial.internal.store.RowStore;
import dev.perennial.internal.store.views.StoredQueries;
import dev.perennial.internal.store.views.VersionedCache;
import java.time.InstantSource;
import java.util.Optional;
import java.util.function.Supplier;

/** Scores pages for the queries of one revision. Safe for use by several threads. */
public final class QueryScorer {
    private final QueriesVersion version;
    private final TermScorer scorer;

    private QueryScorer(QueryTerms terms) {
        version = terms.getVersion();
        scorer = new TermScorer(terms.getTermsList());
    }

    /** Gives the scorer for the queries that are in force, if there are any. */
    public static Supplier<Optional<QueryScorer>> following(RowStore store, InstantSource clock) {
        StoredQueries queries = new StoredQueries(store);
        return new VersionedCache<>(queries::version, () -> of(queries.terms()), clock)::get;
    }

    private static Optional<QueryScorer> of(QueryTerms terms) {
        return terms.getTermsCount() == 0 ? Optional.empty() : Optional.of(new QueryScorer(terms));
    }

    Optional<Scoring> changed(PageState page, VersionComparer.Compared versions) {
        return SearchWeight.appliesTo(page)
                ? Optional.of(score(page, versions.current(), versions.previous()))
                : Optional.empty();
    }

    /** A page that has not changed is read from the archive once for each revision of the queries. */
    Optional<Scoring> unchanged(PageState page, Supplier<Optional<ParsedDocument>> stored) {
        if (!SearchWeight.appliesTo(page) || page.getSearch().getRevision() == version.getRevision()) {
            return Optional.empty();
        }
        return Optional.of(
                score(page, isDocument(page) && page.hasStored() ? stored.get() : Optional.empty(), Optional.empty()));
    }

    private static boolean isDocument(PageState page) {
        return page.getRole() != PageRole.PAGE_ROLE_REQUISITE;
    }

    /** A page that has no text, cannot be read or is a requisite is in no search result. */
    private Scoring score(PageState page, Optional<ParsedDocument> current, Optional<ParsedDocument> previous) {
        Scoring.Builder scoring = Scoring.newBuilder().setVersion(version);
        if (!isDocument(page) || current.filter(ParsedDocument::hasText).isEmpty()) {
            // Its changes are known to gain nothing, which an absent previous version would not say.
            return (page.hasStored() ? scoring.setPrevious(TermScores.getDefaultInstance()) : scoring).build();
        }
        previous.map(scorer::score).ifPresent(scoring::setPrevious);
        return scoring.setCurrent(scorer.score(current.get())).build();
    }
}
