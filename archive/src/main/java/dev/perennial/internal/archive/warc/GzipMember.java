package dev.perennial.internal.archive.warc;

import com.google.protobuf.ByteString;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;
import java.util.zip.CRC32;
import java.util.zip.Deflater;

/** Compresses one record. Each thread keeps its deflaters and buffer, which cost more to make than a small record. */
public final class GzipMember {
    private static final int LEVEL = 4;
    private static final byte[] HEADER = {0x1f, (byte) 0x8b, 8, 0, 0, 0, 0, 0, 0, (byte) 0xff};
    private static final int TRAILER_BYTES = 8;
    private static final ThreadLocal<GzipMember> COMPRESSING = ThreadLocal.withInitial(() -> new GzipMember(LEVEL));
    private static final ThreadLocal<GzipMember> STORING =
            ThreadLocal.withInitial(() -> new GzipMember(Deflater.NO_COMPRESSION));

    private final Deflater deflater;
    private final CRC32 checksum = new CRC32();
    private final ByteBuffer buffer = ByteBuffer.allocate(128 << 10).order(ByteOrder.LITTLE_ENDIAN);

    private GzipMember(int level) {
        deflater = new Deflater(level, true);
    }

    public static ByteString compressed(List<ByteString> parts) {
        return LibdeflateCodec.pack(parts).orElseGet(() -> COMPRESSING.get().of(parts));
    }

    static ByteString stored(List<ByteString> parts) {
        return STORING.get().of(parts);
    }

    private ByteString of(List<ByteString> parts) {
        List<ByteString> pieces = new ArrayList<>();
        checksum.reset();
        buffer.clear().put(HEADER);
        try {
            for (ByteString part : parts) {
                ByteSlices.forEach(part, (bytes, offset, length) -> {
                    checksum.update(bytes, offset, length);
                    deflater.setInput(bytes, offset, length);
                    while (!deflater.needsInput()) {
                        deflate(pieces);
                    }
                });
            }
            deflater.finish();
            while (!deflater.finished()) {
                deflate(pieces);
            }
            buffer.putInt((int) checksum.getValue()).putInt((int) deflater.getBytesRead());
            pieces.add(ByteString.copyFrom(buffer.flip()));
            return ByteString.copyFrom(pieces);
        } finally {
            deflater.reset();
        }
    }

    private void deflate(List<ByteString> pieces) {
        deflater.deflate(buffer);
        if (buffer.remaining() < TRAILER_BYTES) {
            pieces.add(ByteString.copyFrom(buffer.flip()));
            buffer.clear();
        }
    }
}
