package dev.perennial.internal.policy;

import dev.perennial.internal.policy.estimate.ClassicEstimator;
import dev.perennial.internal.policy.estimate.CombinedEstimator;
import dev.perennial.internal.policy.estimate.RateEstimator;

/** The choices of {@code --estimator}. */
public enum EstimatorChoice {
    COMBINED,
    FOUR_NUMBER,
    BIAS_REDUCED,
    LIKELIHOOD,
    LAST_MODIFIED,
    BAYESIAN;

    RateEstimator create() {
        return this == COMBINED ? new CombinedEstimator() : ClassicEstimator.valueOf(name());
    }
}
