/**
 * Measures how early each crawl order finds the important pages of a static web.
 *
 * Start with {@link dev.perennial.internal.simulator.ordering.OrderedCrawl}.
 */
package dev.perennial.internal.simulator.ordering;
