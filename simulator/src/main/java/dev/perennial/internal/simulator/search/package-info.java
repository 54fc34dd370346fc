/**
 * Measures the quality of search results over a crawl's copies, for Perennial and for the policies of Pandey and
 * Olston.
 *
 * Start with {@link dev.perennial.internal.simulator.search.SearchEvaluator}.
 */
package dev.perennial.internal.simulator.search;
