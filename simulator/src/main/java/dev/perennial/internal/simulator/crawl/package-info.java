/**
 * Runs a whole crawl with the production services, in memory and in virtual time.
 *
 * Start with {@link dev.perennial.internal.simulator.crawl.VirtualCrawl}.
 */
package dev.perennial.internal.simulator.crawl;
