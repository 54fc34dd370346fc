/**
 * Leases, each of which lets one fetcher request a short run of pages from one host: choosing the pages, granting
 * within the budget, and ending on a release or a timeout.
 *
 * <p>Start with {@link dev.perennial.internal.scheduler.lease.LeaseGranter} and
 * {@link dev.perennial.internal.scheduler.lease.LeaseReleaser}.
 */
package dev.perennial.internal.scheduler.lease;
