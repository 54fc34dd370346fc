package dev.perennial.internal.policy.estimate;

import dev.perennial.internal.proto.ChangeModel;
import dev.perennial.internal.proto.SiteModel;

/** Learns a page's change rate from visits that miss some of its changes. */
public interface RateEstimator {
    /** Adds a comparison to the estimator's own part of the model. The common counts are the caller's. */
    void update(ChangeModel.Builder model, VisitComparison comparison, SiteModel site);

    RateDistribution distribution(ChangeModel model, SiteModel site);
}
