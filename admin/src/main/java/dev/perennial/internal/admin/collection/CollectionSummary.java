package dev.perennial.internal.admin.collection;

import com.google.common.base.Strings;
import dev.perennial.internal.admin.status.CrawlTotals;
import dev.perennial.internal.core.collection.CrawlCollection;
import dev.perennial.internal.core.format.Timestamps;
import dev.perennial.internal.policy.budget.PricingConfig;
import dev.perennial.internal.proto.CollectionDefinition;
import dev.perennial.internal.proto.Totals;
import java.time.Instant;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * A collection in a list, with its counts as the schedulers last stored them.
 *
 * @param edited absent for a collection "default" that was never stored
 * @param author of its latest version
 */
public record CollectionSummary(
        String name,
        int version,
        boolean paused,
        Map<String, String> labels,
        int seeds,
        long sites,
        long pages,
        long unfetched,
        long visits,
        long events,
        @Nullable Double budgetPerSecond,
        @Nullable Instant edited,
        @Nullable String author) {
    static CollectionSummary of(CrawlCollection collection, CrawlTotals totals) {
        CollectionDefinition definition = collection.definition();
        return new CollectionSummary(
                collection.name(),
                definition.getVersion(),
                definition.getPaused(),
                new TreeMap<>(definition.getLabelsMap()),
                definition.getSeedsCount(),
                totals.total(Totals::getSites),
                totals.total(Totals::getPages),
                totals.total(Totals::getUnfetched),
                totals.visits(),
                totals.total(counts -> counts.getNewEvents() + counts.getChangedEvents() + counts.getGoneEvents()),
                PricingConfig.from(collection.settings()).budget().orElse(null),
                Timestamps.orNull(definition.getTimeMs()),
                Strings.emptyToNull(definition.getAuthor()));
    }
}
