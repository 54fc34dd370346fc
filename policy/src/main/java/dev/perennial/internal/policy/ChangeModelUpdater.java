package dev.perennial.internal.policy;

import dev.perennial.internal.policy.estimate.ChangePeriod;
import dev.perennial.internal.policy.estimate.DailyPattern;
import dev.perennial.internal.policy.estimate.RateDistribution;
import dev.perennial.internal.policy.estimate.RateEstimator;
import dev.perennial.internal.policy.estimate.SimilarUrlChanges;
import dev.perennial.internal.policy.estimate.SitePrior;
import dev.perennial.internal.policy.estimate.SitemapTrust;
import dev.perennial.internal.policy.estimate.VisitComparison;
import dev.perennial.internal.proto.ChangeModel;
import dev.perennial.internal.proto.PageState;
import dev.perennial.internal.proto.Presence;
import dev.perennial.internal.proto.SiteModel;
import dev.perennial.internal.proto.VisitEvidence;
import java.util.Optional;
import java.util.OptionalDouble;

/** Turns visits into what is known about a page and its site. */
final class ChangeModelUpdater {
    /** HTTP dates are whole seconds, and a page made for the request is dated within about one of it. */
    private static final double DATE_RESOLUTION = 1.5;

    private static final int EARLY_COMPARISONS = 4;

    /**
     * How early signals bring a site's visits is the mean of a round of its visits, or this many, since one burst must
     * not swing the price.
     */
    private static final double EARLINESS_MEMORY = 500;

    private final RateEstimator estimator;

    ChangeModelUpdater(RateEstimator estimator) {
        this.estimator = estimator;
    }

    RevisitPolicy.Observed observe(PageState before, LiveVisit liveVisit, SiteModel site) {
        ChangeModel known = before.getModel();
        ChangeModel.Builder model = known.toBuilder();
        double gap = (liveVisit.timeMs() - before.getObservedMs()) / 1e3;
        Optional<VisitEvidence> evidence = Optional.empty();
        if (before.getPresence() == Presence.PRESENCE_LIVE && gap > 0) {
            double from = before.getObservedMs() / 1e3;
            double activity = DailyPattern.activity(known, from, gap);
            RateDistribution distribution = estimator.distribution(known, site).times(activity);
            VisitComparison comparison =
                    new VisitComparison(gap, liveVisit.changed(), sinceModified(model, liveVisit, gap));
            VisitEvidence visit = VisitEvidence.newBuilder()
                    .setGapS((float) gap)
                    .setChanged(liveVisit.changed())
                    .setExpected((float) distribution.changed(gap))
                    .build();
            evidence = Optional.of(visit);
            estimator.update(model, comparison.stretched(activity), site);
            model.setRhythmScores(ChangePeriod.score(known, distribution, comparison, from + gap))
                    .setDailyPattern(DailyPattern.learn(known, from, visit))
                    .setComparisons(known.getComparisons() + 1)
                    .setWatchedS((float) (known.getWatchedS() + gap));
            if (liveVisit.changed()) {
                model.setChanges(known.getChanges() + 1).setChangedMs(liveVisit.timeMs());
            }
        }
        PageState page = clearPending(before, model.setChangesSeen(site.getChangesNoted()), liveVisit.timeMs())
                .setPresence(Presence.PRESENCE_LIVE)
                .build();
        return new RevisitPolicy.Observed(page, evidence);
    }

    /** A visit that shows anything clears the pending failures, claims and nearby changes. */
    static PageState.Builder clearPending(PageState before, ChangeModel.Builder model, long timeMs) {
        return before.toBuilder()
                .setModel(model.clearFailedMs().clearBarred().clearClaimedMs().clearNearChanges())
                .setObservedMs(timeMs)
                .clearFailures();
    }

    PageState discountChanges(PageState page, SiteModel site) {
        ChangeModel known = page.getModel();
        if (known.getChanges() == 0 || known.getComparisons() > EARLY_COMPARISONS) {
            return page;
        }
        ChangeModel.Builder model = known.toBuilder()
                .clearChanges()
                .clearChangedMs()
                .clearLikelihood()
                .clearRhythmScores()
                .clearHistory();
        estimator.update(model, VisitComparison.of(known.getWatchedS(), false), site);
        return page.toBuilder().setModel(model).build();
    }

    SiteModel learn(SiteModel site, PageState before, PageState after, VisitEvidence visit) {
        SiteModel.Builder next = site.toBuilder().setComparisons(site.getComparisons() + 1);
        SitePrior.learn(next, site, after.getModel(), visit.getGapS());
        SitemapTrust.learn(next, before.getModel(), visit);
        SimilarUrlChanges.learn(next, site, before.getModel(), visit);
        SimilarUrlChanges.recordChange(next, before.getUrl(), visit, after.getObservedMs());
        boolean planned = before.getFailures() == 0 && before.getIntervalMs() > 0 && before.getTicket() == 0;
        if (before.getModel().getComparisons() > 0 && planned) {
            // Up to when it fell due, not when it was fetched: time in a queue is no part of the demand.
            double waited = (double) (before.getDueMs() - before.getObservedMs()) / before.getIntervalMs();
            double earliness = 1 - Math.max(0.05, Math.min(1, waited));
            next.setHaste((float) (site.getHaste()
                    + (earliness - site.getHaste()) / Math.max(EARLINESS_MEMORY, (double) site.getPages())));
        }
        return next.build();
    }

    /**
     * Last-Modified is ignored when it is in the future or always now, and for good once the content contradicts it.
     */
    private static OptionalDouble sinceModified(ChangeModel.Builder model, LiveVisit liveVisit, double gap) {
        double since = (liveVisit.timeMs() - liveVisit.modifiedMs()) / 1e3;
        if (liveVisit.modifiedMs() == 0 || model.getDatesUnreliable() || since < DATE_RESOLUTION) {
            return OptionalDouble.empty();
        }
        if (liveVisit.changed() == (since < gap)) {
            return OptionalDouble.of(since);
        }
        if (Math.abs(since - gap) > DATE_RESOLUTION) {
            model.setDatesUnreliable(true);
        }
        return OptionalDouble.empty();
    }
}
