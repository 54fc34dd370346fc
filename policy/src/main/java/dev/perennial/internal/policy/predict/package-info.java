/**
 * Predicts the change rate of a page that has no history from its URL, with a decision tree.
 *
 * <p>Start with {@link dev.perennial.internal.policy.predict.RatePredictor}.
 */
package dev.perennial.internal.policy.predict;
