package dev.perennial.internal.policy;

import dev.perennial.internal.core.collection.CollectionSet;
import dev.perennial.internal.core.collection.PerCollection;
import dev.perennial.internal.proto.PageState;
import dev.perennial.internal.proto.SiteModel;
import java.util.Comparator;
import java.util.function.Supplier;

/** Plans a page under the policy of each of its collections, and follows the one that wants it soonest. */
public final class CollectionPolicy {
    private final Supplier<CollectionSet> collections;
    private final PerCollection<RevisitPolicy> policies =
            new PerCollection<>(settings -> new RevisitPolicy(RevisitConfig.from(settings)));

    public CollectionPolicy(Supplier<CollectionSet> collections) {
        this.collections = collections;
    }

    /** That of the collection for which the page was last planned. */
    public RevisitPolicy of(PageState page) {
        return policies.forUrl(collections.get().get(page.getPlannedFor()), page.getUrl());
    }

    /** For what a site learns from all of its pages together. */
    public RevisitPolicy ofSites() {
        return policies.of(collections.get().byDefault());
    }

    /** See {@link RevisitPolicy#plan}. A collection that is paused has a say only if all are. */
    public PageState plan(PageState page, SiteModel site, CollectionPrices prices, long now) {
        if (page.getMembershipsCount() < 2) {
            return planFor(page, site, prices, now);
        }
        CollectionSet all = collections.get();
        return page.getMembershipsList().stream()
                .map(membership -> planFor(
                        page.toBuilder()
                                .setPlannedFor(membership.getCollection())
                                .build(),
                        site,
                        prices,
                        now))
                .min(Comparator.comparing((PageState planned) ->
                                !all.get(planned.getPlannedFor()).isActive())
                        .thenComparingLong(PageState::getIntervalMs))
                .orElseThrow();
    }

    public VisitForecast forecast(PageState page, SiteModel site, CollectionPrices prices) {
        return of(page).forecast(page, site, prices.priceOf(page.getPlannedFor()));
    }

    private PageState planFor(PageState page, SiteModel site, CollectionPrices prices, long now) {
        RevisitPolicy policy = of(page);
        return policy.plan(policy.withRules(page), site, prices.priceOf(page.getPlannedFor()), now);
    }
}
