package dev.perennial.internal.policy;

import dev.perennial.internal.policy.estimate.Claims;
import dev.perennial.internal.policy.estimate.Comparison;
import dev.perennial.internal.policy.estimate.RateEstimator;
import dev.perennial.internal.policy.estimate.SitePrior;
import dev.perennial.internal.proto.ChangeModel;
import dev.perennial.internal.proto.PageState;
import dev.perennial.internal.proto.Presence;
import dev.perennial.internal.proto.SiteModel;
import dev.perennial.internal.proto.VisitEvidence;
import java.util.Optional;
import java.util.OptionalDouble;

/** Turns visits into what is known about a page and its site. */
final class Learner {
    /** HTTP dates are whole seconds, and a page made for the request is dated within about one of it. */
    private static final double DATE_RESOLUTION = 1.5;

    private static final int EARLY_COMPARISONS = 4;

    private final RateEstimator estimator;

    Learner(RateEstimator estimator) {
        this.estimator = estimator;
    }

    RevisitPolicy.Observed observe(PageState before, Sighting sighting, SiteModel site) {
        ChangeModel known = before.getModel();
        ChangeModel.Builder model = known.toBuilder().clearFailedMs().clearBarred();
        double gap = (sighting.timeMs() - before.getObservedMs()) / 1e3;
        Optional<VisitEvidence> evidence = Optional.empty();
        if (before.getPresence() == Presence.PRESENCE_LIVE && gap > 0) {
            evidence = Optional.of(VisitEvidence.newBuilder()
                    .setGapS((float) gap)
                    .setChanged(sighting.changed())
                    .setExpected((float) estimator.belief(known, site).changed(gap))
                    .build());
            estimator.update(model, new Comparison(gap, sighting.changed(), sinceModified(model, sighting, gap)), site);
            model.setComparisons(known.getComparisons() + 1).setWatchedS((float) (known.getWatchedS() + gap));
            if (sighting.changed()) {
                model.setChanges(known.getChanges() + 1).setChangedMs(sighting.timeMs());
            }
        }
        PageState page = before.toBuilder()
                .setModel(model.clearClaimedMs())
                .setPresence(Presence.PRESENCE_LIVE)
                .setObservedMs(sighting.timeMs())
                .clearFailures()
                .build();
        return new RevisitPolicy.Observed(page, evidence);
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
                .clearHistory();
        estimator.update(model, Comparison.of(known.getWatchedS(), false), site);
        return page.toBuilder().setModel(model).build();
    }

    SiteModel learn(SiteModel site, PageState before, PageState after, VisitEvidence visit) {
        SiteModel.Builder next = site.toBuilder().setComparisons(site.getComparisons() + 1);
        SitePrior.learn(next, site, after.getModel(), visit.getGapS());
        Claims.learn(next, before.getModel(), visit);
        return next.build();
    }

    /** Last-Modified is ignored when it is in the future or always now, and for good once the content belies it. */
    private static OptionalDouble sinceModified(ChangeModel.Builder model, Sighting sighting, double gap) {
        double since = (sighting.timeMs() - sighting.modifiedMs()) / 1e3;
        if (sighting.modifiedMs() == 0 || model.getDatesUnreliable() || since < DATE_RESOLUTION) {
            return OptionalDouble.empty();
        }
        if (sighting.changed() == (since < gap)) {
            return OptionalDouble.of(since);
        }
        if (Math.abs(since - gap) > DATE_RESOLUTION) {
            model.setDatesUnreliable(true);
        }
        return OptionalDouble.empty();
    }
}
