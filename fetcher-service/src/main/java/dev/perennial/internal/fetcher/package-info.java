/**
 * The fetcher role: takes leases from the bus, runs them on event loops, and sends their results and releases.
 *
 * <p>Start with {@link dev.perennial.internal.fetcher.FetcherRole}, then
 * {@link dev.perennial.internal.fetcher.LeaseDriver}, which joins a lease's logic to the network.
 */
package dev.perennial.internal.fetcher;
