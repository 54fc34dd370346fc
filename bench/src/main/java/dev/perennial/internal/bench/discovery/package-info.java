/**
 * Measures how soon new pages are found on a growing web.
 *
 * Start with {@link dev.perennial.internal.bench.discovery.DiscoveryExperiments}.
 */
package dev.perennial.internal.bench.discovery;
