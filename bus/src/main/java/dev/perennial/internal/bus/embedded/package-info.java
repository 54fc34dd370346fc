/**
 * The bus of a crawl in one process: durable topics as logs in the store, the others in memory, and a spool directory
 * through which other processes send.
 *
 * <p>Start with {@link dev.perennial.internal.bus.embedded.EmbeddedBus}.
 */
package dev.perennial.internal.bus.embedded;
