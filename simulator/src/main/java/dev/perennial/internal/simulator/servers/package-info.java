/**
 * Compares published ways to choose the next server, and the next page of a server, under politeness limits.
 *
 * Start with {@link dev.perennial.internal.simulator.servers.ServerSelection} and
 * {@link dev.perennial.internal.simulator.servers.PageSelection}.
 */
package dev.perennial.internal.simulator.servers;
