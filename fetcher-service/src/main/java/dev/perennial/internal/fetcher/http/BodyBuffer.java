package dev.perennial.internal.fetcher.http;

import com.google.protobuf.ByteString;
import com.google.protobuf.UnsafeByteOperations;
import io.netty.buffer.ByteBuf;
import java.util.ArrayList;
import java.util.List;

/** Gathers a payload in blocks, so that it is copied once however small the pieces in which it arrives. */
final class BodyBuffer {
    private static final int FIRST_BLOCK = 8 << 10;
    private static final int MAX_BLOCK = 128 << 10;

    private final List<ByteString> full = new ArrayList<>();
    private byte[] block = new byte[0];
    private int filled;
    private int size;

    /** Takes {@code count} bytes, of at most {@code stillToCome} in all. */
    void add(ByteBuf from, int count, long stillToCome) {
        for (int left = count; left > 0; ) {
            if (filled == block.length) {
                full.add(UnsafeByteOperations.unsafeWrap(block));
                int wanted = Math.max(left, Math.min(Math.max(size, FIRST_BLOCK), MAX_BLOCK));
                block = new byte[(int) Math.min(wanted, stillToCome - (count - left))];
                filled = 0;
            }
            int taken = Math.min(left, block.length - filled);
            from.readBytes(block, filled, taken);
            filled += taken;
            size += taken;
            left -= taken;
        }
    }

    int size() {
        return size;
    }

    int capacity() {
        return size - filled + block.length;
    }

    ByteString bytes() {
        return ByteString.copyFrom(full).concat(UnsafeByteOperations.unsafeWrap(block, 0, filled));
    }
}
