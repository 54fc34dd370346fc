/**
 * The store of an embedded crawl, on RocksDB, which one process writes and others read as secondaries.
 *
 * <p>Start with {@link dev.perennial.internal.store.rocksdb.RocksStore}.
 */
package dev.perennial.internal.store.rocksdb;
