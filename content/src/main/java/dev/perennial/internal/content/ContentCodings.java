package dev.perennial.internal.content;

import com.github.luben.zstd.ZstdInputStreamNoFinalizer;
import com.google.common.base.Splitter;
import com.google.protobuf.ByteString;
import com.google.protobuf.UnsafeByteOperations;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.brotli.dec.BrotliInputStream;

/**
 * Undoes the codings that a Content-Encoding header names (RFC 9110, section 8.4). Servers mislabel bodies, so where
 * label and bytes disagree the bytes decide. No input makes it throw, or produce more than the limit.
 */
public final class ContentCodings {
    /** The value of Accept-Encoding that goes with this class. */
    public static final String ACCEPTED = "gzip, deflate, br, zstd";

    /** The most bytes that a coded body is expanded to. */
    public static final int MAX_DECODED_BYTES = 32 << 20;

    private static final int MAX_LAYERS = 4;
    // RFC 9659 allows a window of 8 MiB. Some servers use more, but a frame must not claim gigabytes.
    private static final int MAX_ZSTD_WINDOW_LOG = 25;
    private static final int MAX_CHUNK = 256 << 10;
    private static final Set<String> LABELS = Set.of("gzip", "x-gzip", "deflate", "br", "zstd");
    private static final ByteString ZSTD_MAGIC = ByteString.fromHex("28b52ffd");

    /** Not complete if the bytes are only a beginning: the body was cut, damaged or over the limit. */
    public record Decoded(ByteString bytes, boolean complete) {}

    private interface Decoder {
        InputStream open() throws IOException;
    }

    private ContentCodings() {}

    /** Takes the header's values joined by commas, or an empty string if there is none. */
    public static Decoded decode(String contentEncoding, ByteString payload) {
        return decode(contentEncoding, payload, MAX_DECODED_BYTES);
    }

    /** The limit applies to what is expanded. A body that is not coded comes back whole, without a copy. */
    public static Decoded decode(String contentEncoding, ByteString payload, int limit) {
        List<String> labels = labels(contentEncoding);
        if (labels.size() > MAX_LAYERS) {
            return new Decoded(ByteString.EMPTY, false);
        }
        Decoded result = new Decoded(payload, true);
        for (int i = labels.size() - 1; i >= 0 && !result.bytes().isEmpty(); i--) {
            Decoded inner = undo(labels.get(i), result.bytes(), limit);
            result = new Decoded(inner.bytes(), inner.complete() && result.complete());
        }
        return result;
    }

    /** Whether the header names a compression. Labels such as "none", "identity" and "utf-8" do not. */
    public static boolean isCoded(String contentEncoding) {
        return !labels(contentEncoding).isEmpty();
    }

    private static List<String> labels(String contentEncoding) {
        if (contentEncoding.isEmpty()) {
            return List.of();
        }
        return Splitter.on(',')
                .trimResults()
                .splitToStream(contentEncoding.toLowerCase(Locale.ROOT))
                .filter(LABELS::contains)
                .toList();
    }

    private static Decoded undo(String label, ByteString coded, int limit) {
        if (LenientInflater.isGzip(coded)) {
            return drain(() -> LenientInflater.gzip(coded), coded, limit);
        }
        if (coded.startsWith(ZSTD_MAGIC) || (label.equals("zstd") && isSkippableZstdFrame(coded))) {
            return drain(
                    () -> new ZstdInputStreamNoFinalizer(coded.newInput()).setLongMax(MAX_ZSTD_WINDOW_LOG),
                    coded,
                    limit);
        }
        // The others have no magic number, so only an attempt shows whether the label is true.
        Decoded attempt;
        if (label.equals("br")) {
            attempt = drain(() -> new BrotliInputStream(coded.newInput()), coded, limit);
        } else if (label.equals("deflate") || LenientInflater.isZlib(coded)) {
            attempt = drain(() -> LenientInflater.deflate(coded), coded, limit);
        } else {
            return new Decoded(coded, true);
        }
        return !attempt.complete() && looksLikeText(coded) ? new Decoded(coded, true) : attempt;
    }

    private static Decoded drain(Decoder decoder, ByteString coded, int limit) {
        List<ByteString> chunks = new ArrayList<>();
        byte[] chunk = new byte[(int) Math.min(Math.min(MAX_CHUNK, limit), 6L * coded.size() + 64)];
        int filled = 0;
        int total = 0;
        boolean complete;
        try (InputStream in = decoder.open()) {
            int count = 0;
            while (total < limit && count >= 0) {
                if (filled == chunk.length) {
                    chunks.add(UnsafeByteOperations.unsafeWrap(chunk));
                    chunk = new byte[Math.min(Math.min(MAX_CHUNK, total), limit - total)];
                    filled = 0;
                }
                count = in.read(chunk, filled, chunk.length - filled);
                filled += Math.max(count, 0);
                total += Math.max(count, 0);
            }
            complete = count < 0 || in.read() < 0;
        } catch (IOException | RuntimeException e) {
            // The brotli decoder reports some damage with unchecked exceptions.
            complete = false;
        }
        chunks.add(UnsafeByteOperations.unsafeWrap(chunk, 0, filled));
        return new Decoded(ByteString.copyFrom(chunks), complete);
    }

    private static boolean isSkippableZstdFrame(ByteString bytes) {
        return bytes.size() >= 8 && (bytes.byteAt(0) & 0xf0) == 0x50 && bytes.byteAt(1) == 0x2a;
    }

    private static boolean looksLikeText(ByteString bytes) {
        for (int i = 0; i < Math.min(bytes.size(), 512); i++) {
            if (DocumentKind.isBinary(bytes.byteAt(i) & 0xff)) {
                return false;
            }
        }
        return true;
    }
}
