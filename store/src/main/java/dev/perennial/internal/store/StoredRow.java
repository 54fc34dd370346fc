package dev.perennial.internal.store;

import com.google.protobuf.ByteString;

/** One row of a group. */
public record StoredRow(ByteString row, ByteString value) {}
