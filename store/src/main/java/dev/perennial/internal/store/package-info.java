/**
 * The store's interface, which is tables of groups of ordered rows, and an implementation in memory for tests and
 * simulations. Also what the store shares with the bus: server security, replication and outage reports.
 *
 * <p>Start with {@link dev.perennial.internal.store.RowStore}.
 */
package dev.perennial.internal.store;
