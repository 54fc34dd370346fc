/**
 * The estimator role: judges whether each visit found a change, updates the page's change model, plans its next visit
 * and writes the version index.
 *
 * <p>Start with {@link dev.perennial.internal.estimator.EstimatorStage} and
 * {@link dev.perennial.internal.estimator.VisitEstimator}.
 */
package dev.perennial.internal.estimator;
