/**
 * Times the console's requests against a large generated crawl.
 *
 * Start with {@link dev.perennial.internal.bench.console.ConsoleBenchmark}.
 */
package dev.perennial.internal.bench.console;
