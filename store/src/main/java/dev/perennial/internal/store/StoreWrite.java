package dev.perennial.internal.store;

import com.google.protobuf.ByteString;

/**
 * One change to the store.
 *
 * <p>A store that several processes share keeps the change with the highest version, whatever the order of arrival, so
 * a late write from a former owner is harmless. A store that only one process can open applies changes in order.
 * Versions are above 0. Of two values at one version, either may stay.
 */
public sealed interface StoreWrite {
    long version();

    record Put(RowKey key, ByteString value, long version) implements StoreWrite {}

    /** Removes a whole group at the cost of one write.  */
    record DropGroup(StoreTable table, ByteString group, long version) implements StoreWrite {}

    /** Removes the rows from one key up to another row of its group, both inclusive, at the cost of one write. */
    record DropRows(RowKey first, ByteString last, long version) implements StoreWrite {}
}
