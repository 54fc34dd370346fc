/**
 * Revisit planning, free of I/O: learns from each visit how a page changes, and sets its next visit for a given price
 * of a fetch.
 *
 * <p>Start with {@link dev.perennial.internal.policy.RevisitPolicy}.
 */
package dev.perennial.internal.policy;
