/**
 * Opens the bus, the store and the archive of a crawl, embedded or on Kafka and Cassandra.
 * Start with {@link dev.perennial.internal.runtime.backend.CrawlBackend}.
 */
package dev.perennial.internal.runtime.backend;
