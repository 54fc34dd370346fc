package dev.perennial.internal.archive.warc;

import com.fulcrumgenomics.jlibdeflate.LibdeflateCompressor;
import com.fulcrumgenomics.jlibdeflate.LibdeflateDecompressor;
import com.fulcrumgenomics.jlibdeflate.LibdeflateException;
import com.google.protobuf.ByteString;
import com.google.protobuf.UnsafeByteOperations;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.List;
import java.util.Optional;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Packs and unpacks records of ordinary size with libdeflate, which is much faster than the JDK's zlib but needs a whole
 * record in one array. An empty answer leaves the record to the JDK: it is large, or the library does not load here.
 */
final class LibdeflateCodec {
    static final int MAX_RECORD_BYTES = 1 << 20;

    private static final Logger LOG = LoggerFactory.getLogger(LibdeflateCodec.class);
    private static final int LEVEL = 4;
    private static final boolean LOADED = load();
    private static final ThreadLocal<LibdeflateCompressor> COMPRESSOR =
            ThreadLocal.withInitial(() -> new LibdeflateCompressor(LEVEL));
    private static final ThreadLocal<LibdeflateDecompressor> DECOMPRESSOR =
            ThreadLocal.withInitial(() -> new LibdeflateDecompressor());

    private LibdeflateCodec() {}

    private static boolean load() {
        try {
            new LibdeflateDecompressor().close();
            return true;
        } catch (LinkageError e) {
            LOG.info("Compressing with the JDK, which is slower, because libdeflate does not load: {}", e.toString());
            return false;
        }
    }

    static Optional<ByteString> pack(List<ByteString> parts) {
        ByteString record = ByteString.copyFrom(parts);
        return LOADED && record.size() <= MAX_RECORD_BYTES
                ? Optional.of(UnsafeByteOperations.unsafeWrap(COMPRESSOR.get().gzipCompress(record.toByteArray())))
                : Optional.empty();
    }

    /** Also empty for a damaged member, so that the JDK says what is wrong with it. */
    static Optional<byte[]> unpack(ByteString member) {
        if (!LOADED || member.size() < Integer.BYTES || member.size() > MAX_RECORD_BYTES) {
            return Optional.empty();
        }
        byte[] packed = member.toByteArray();
        // RFC 1952, section 2.3.1: a member ends with the size of its content.
        int size = ByteBuffer.wrap(packed).order(ByteOrder.LITTLE_ENDIAN).getInt(packed.length - Integer.BYTES);
        if (size <= 0 || size > MAX_RECORD_BYTES) {
            return Optional.empty();
        }
        try {
            return Optional.of(DECOMPRESSOR.get().gzipDecompress(packed, size));
        } catch (LibdeflateException damaged) {
            return Optional.empty();
        }
    }
}
