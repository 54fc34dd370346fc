package dev.perennial.internal.content;

import com.google.protobuf.ByteString;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.zip.DataFormatException;
import java.util.zip.Inflater;
import java.util.zip.ZipException;

/**
 * Reads gzip, zlib and bare deflate streams. Unlike the JDK's gzip stream, it ignores a wrong or missing checksum, as
 * browsers do, and does not recurse once for each empty member.
 */
final class LenientInflater extends InputStream {
    private static final int TRAILER_BYTES = 8;
    private static final int HAS_CHECKSUM = 2;
    private static final int HAS_EXTRA = 4;
    private static final int HAS_NAME = 8;
    private static final int HAS_COMMENT = 16;

    private enum Wrapper {
        GZIP,
        ZLIB,
        NONE
    }

    private final Inflater inflater = new Inflater(true);
    private final ByteBuffer input;
    private final Wrapper wrapper;
    private boolean inMember;
    private boolean ended;

    private LenientInflater(ByteString coded, Wrapper wrapper) {
        this.input = coded.asReadOnlyByteBuffer().slice();
        this.wrapper = wrapper;
    }

    static InputStream gzip(ByteString coded) {
        return new LenientInflater(coded, Wrapper.GZIP);
    }

    /** HTTP's "deflate" means zlib, but many servers leave the zlib header out. */
    static InputStream deflate(ByteString coded) {
        return new LenientInflater(coded, isZlib(coded) ? Wrapper.ZLIB : Wrapper.NONE);
    }

    static boolean isGzip(ByteString bytes) {
        return bytes.size() >= 2 && bytes.byteAt(0) == 0x1f && bytes.byteAt(1) == (byte) 0x8b;
    }

    /** RFC 1950, section 2.2. */
    static boolean isZlib(ByteString bytes) {
        return bytes.size() >= 2
                && (bytes.byteAt(0) & 0x8f) == 8
                && (((bytes.byteAt(0) & 0xff) << 8) | (bytes.byteAt(1) & 0xff)) % 31 == 0;
    }

    @Override
    public int read() throws IOException {
        byte[] one = new byte[1];
        return read(one, 0, 1) < 0 ? -1 : one[0] & 0xff;
    }

    @Override
    public int read(byte[] into, int offset, int length) throws IOException {
        while (!ended) {
            if (!inMember) {
                beginMember();
            }
            int count = inflate(into, offset, length);
            if (count > 0 || length == 0) {
                return count;
            }
            if (!inflater.finished()) {
                throw new EOFException("the stream is cut short");
            }
            endMember();
        }
        return -1;
    }

    @Override
    public void close() {
        inflater.end();
    }

    private int inflate(byte[] into, int offset, int length) throws ZipException {
        try {
            return inflater.inflate(into, offset, length);
        } catch (DataFormatException e) {
            throw new ZipException(e.getMessage());
        }
    }

    private void beginMember() throws EOFException {
        if (wrapper == Wrapper.GZIP) {
            skipGzipHeader();
        } else if (wrapper == Wrapper.ZLIB) {
            skipBytes(2);
        }
        inflater.reset();
        inflater.setInput(input);
        inMember = true;
    }

    private void endMember() throws ZipException {
        if (wrapper == Wrapper.NONE && input.remaining() > TRAILER_BYTES) {
            // Plain text can pass for a short deflate stream by chance.
            throw new ZipException("bytes follow the stream");
        }
        inMember = false;
        input.position(Math.min(input.limit(), input.position() + TRAILER_BYTES));
        ended = wrapper != Wrapper.GZIP || input.remaining() < 2 || input.getShort(input.position()) != 0x1f8b;
    }

    /** RFC 1952, section 2.3. */
    private void skipGzipHeader() throws EOFException {
        skipBytes(3);
        int flags = nextByte();
        skipBytes(6);
        if ((flags & HAS_EXTRA) != 0) {
            skipBytes(nextByte() | (nextByte() << 8));
        }
        for (int texts = Integer.bitCount(flags & (HAS_NAME | HAS_COMMENT)); texts > 0; ) {
            texts -= nextByte() == 0 ? 1 : 0;
        }
        if ((flags & HAS_CHECKSUM) != 0) {
            skipBytes(2);
        }
    }

    private int nextByte() throws EOFException {
        skipBytes(1);
        return input.get(input.position() - 1) & 0xff;
    }

    private void skipBytes(int count) throws EOFException {
        if (input.remaining() < count) {
            throw new EOFException("the header is cut short");
        }
        input.position(input.position() + count);
    }
}
