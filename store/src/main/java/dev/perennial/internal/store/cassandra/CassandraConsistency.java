package dev.perennial.internal.store.cassandra;

import com.datastax.oss.driver.api.core.ConsistencyLevel;

/** Cassandra's consistency levels under which every read meets every acknowledged write. Recovery relies on that. */
public enum CassandraConsistency {
    LOCAL_QUORUM,
    /** For a keyspace that spans data centers, so that another may take the crawl over. */
    QUORUM;

    /** The level of the conditional writes that fence a former owner, and of the serial reads that complete them. */
    ConsistencyLevel serial() {
        return this == QUORUM ? ConsistencyLevel.SERIAL : ConsistencyLevel.LOCAL_SERIAL;
    }
}
