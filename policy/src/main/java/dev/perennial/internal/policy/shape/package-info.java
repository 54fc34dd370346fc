/**
 * Learns which of a site's URLs are worth fetching: shapes and their yield, and parameters that do not matter. Start
 * with {@link dev.perennial.internal.policy.shape.RuleTable}.
 */
package dev.perennial.internal.policy.shape;
