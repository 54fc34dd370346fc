package dev.perennial.internal.store;

import com.google.protobuf.ByteString;

/** One row of a group. */
public record Row(ByteString row, ByteString value) {}
