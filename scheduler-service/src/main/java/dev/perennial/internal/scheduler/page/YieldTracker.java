package dev.perennial.internal.scheduler.page;

import dev.perennial.internal.policy.CollectionPolicy;
import dev.perennial.internal.policy.CollectionPrices;
import dev.perennial.internal.policy.VisitForecast;
import dev.perennial.internal.policy.discovery.NewUrlRates;
import dev.perennial.internal.policy.discovery.YieldEstimator;
import dev.perennial.internal.proto.Link;
import dev.perennial.internal.proto.Outcome;
import dev.perennial.internal.proto.PageState;
import dev.perennial.internal.scheduler.site.LoadedSite;
import dev.perennial.internal.scheduler.site.PartitionTotals;

/** Learns from admitted links and accepted outcomes where new pages come from. */
public final class YieldTracker {
    /** A plan that moves by less than this part of its interval is not worth a write to the URL index. */
    private static final double MIN_STORED_SHIFT = 0.1;

    private final PartitionTotals partitionTotals;
    private final KnownUrls knownUrls;
    private final CollectionPolicy policy;
    private final boolean learning;

    public YieldTracker(
            PartitionTotals partitionTotals, KnownUrls knownUrls, CollectionPolicy policy, boolean learning) {
        this.partitionTotals = partitionTotals;
        this.knownUrls = knownUrls;
        this.policy = policy;
        this.learning = learning;
    }

    /** Notes a link that was new, and returns its page with what that must carry. */
    PageState admitted(LoadedSite site, Link link, PageState page) {
        NewUrlRates.added(partitionTotals.totals().getInflowBuilder(), link);
        if (!learning || link.getTrail().getHub() == 0) {
            return page;
        }
        site.state().setFinds(YieldEstimator.found(site.state().getFinds(), link.getUrl(), link.getTrail()));
        return page.toBuilder().setTrail(link.getTrail()).build();
    }

    /**
     * Returns a visited page with its yield brought up to date. The estimator could not know which links were new, so a
     * page that led to some is planned again.
     */
    PageState visited(
            LoadedSite site, PageState before, PageState after, Outcome outcome, CollectionPrices prices, long now) {
        NewUrlRates.fetched(partitionTotals.totals().getInflowBuilder(), PartitionTotals.isUnfetched(before));
        if (!site.state().hasFinds() && !after.hasPageYield()) {
            return after;
        }
        if (!learning) {
            site.state().clearFinds();
            return after.toBuilder()
                    .clearTrail()
                    .clearPageYield()
                    .clearFindsSeen()
                    .build();
        }
        YieldEstimator.Learned learned =
                YieldEstimator.visited(site.state().getFinds(), before, after, outcome.getLinkMarksList());
        site.state().setFinds(learned.site());
        PageState page = learned.page();
        if (learned.discoveries() == 0 || YieldEstimator.ownRate(page) == YieldEstimator.ownRate(after)) {
            return page;
        }
        // As of the visit, like the estimator's plan, so that time spent on the way here does not count as a replanning
        // step.
        PageState planned = policy.plan(page, site.model(), prices, Math.min(now, page.getObservedMs()));
        VisitForecast recorded = policy.forecast(after, site.model(), prices);
        VisitForecast forecast = policy.forecast(planned, site.model(), prices);
        if (!forecast.reason().equals(recorded.reason())
                || Math.abs(forecast.visitMs() - recorded.visitMs()) > MIN_STORED_SHIFT * planned.getIntervalMs()) {
            knownUrls.saveState(site, planned, forecast);
        }
        return planned;
    }
}
