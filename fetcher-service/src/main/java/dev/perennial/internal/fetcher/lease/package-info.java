/**
 * The logic of one lease, free of I/O: what to request next and when, redirects, validators, and the result of each
 * page and robots.txt.
 *
 * <p>Start with {@link dev.perennial.internal.fetcher.lease.LeaseRun}.
 */
package dev.perennial.internal.fetcher.lease;
