/**
 * The store of a cluster, on Apache Cassandra.
 *
 * <p>Start with {@link dev.perennial.internal.store.cassandra.CassandraStore}.
 */
package dev.perennial.internal.store.cassandra;
