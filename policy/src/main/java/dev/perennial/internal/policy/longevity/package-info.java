/**
 * The longevity aim: times visits by how much of a page's text changes and how long the new text lasts.
 *
 * <p>Start with {@link dev.perennial.internal.policy.longevity.LongevityPolicy}.
 */
package dev.perennial.internal.policy.longevity;
