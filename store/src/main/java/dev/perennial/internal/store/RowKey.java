package dev.perennial.internal.store;

import com.google.protobuf.ByteString;
import java.nio.ByteBuffer;

/** The address of a row. The rows of a group lie together, ordered by {@code row} as unsigned bytes. */
public record RowKey(StoreTable table, ByteString group, ByteString row) {
    public static RowKey of(StoreTable table, String group, String row) {
        return new RowKey(table, ByteString.copyFromUtf8(group), ByteString.copyFromUtf8(row));
    }

    /** Bytes that sort as the non-negative numbers do. */
    public static ByteString numbers(long... values) {
        ByteBuffer bytes = ByteBuffer.allocate(values.length * Long.BYTES);
        for (long value : values) {
            bytes.putLong(value);
        }
        return ByteString.copyFrom(bytes.flip());
    }
}
