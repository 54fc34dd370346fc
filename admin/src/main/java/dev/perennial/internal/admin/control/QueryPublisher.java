package dev.perennial.internal.admin.control;

import dev.perennial.internal.policy.search.QueryWorkload;
import dev.perennial.internal.proto.QueryTerms;
import dev.perennial.internal.store.OutageReporter;
import dev.perennial.internal.store.RowStore;
import dev.perennial.internal.store.views.StoredQueries;
import java.util.List;
import java.util.Optional;

/** Puts the terms of {@code --queries} in force for the whole crawl. */
public final class QueryPublisher {
    private QueryPublisher() {}

    /** No terms turn earlier queries off. Returns a notice for the operator if pages lose what they had learned. */
    public static Optional<String> publish(RowStore store, List<QueryTerms.Term> terms) {
        StoredQueries stored = new StoredQueries(store);
        QueryTerms former = OutageReporter.retryUntilAvailable("Perennial", stored::terms);
        QueryTerms next = QueryWorkload.nextTerms(former, terms);
        OutageReporter.retryUntilAvailable("Perennial", () -> {
            // Also completes the work of a process that died between the terms and their version.
            if (!stored.version().equals(next.getVersion())) {
                stored.publish(next);
            }
            return next;
        });
        int formerEra = former.getVersion().getEra();
        if (formerEra == 0 || formerEra == next.getVersion().getEra()) {
            return Optional.empty();
        }
        return Optional.of(
                terms.isEmpty()
                        ? "This crawl last ran with --queries. Without them, pages lose their search weights."
                        : "These queries have little in common with the last ones, so search weights are learned afresh.");
    }
}
