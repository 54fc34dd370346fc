/**
 * Measures the speed, CPU time and memory of whole crawls of a loopback web, for Perennial, BUbiNG and Heritrix.
 *
 * Start with {@link dev.perennial.internal.bench.crawl.CrawlBenchmark}.
 */
package dev.perennial.internal.bench.crawl;
