package dev.perennial.internal.archive.warc;

import com.google.protobuf.ByteOutput;
import com.google.protobuf.ByteString;
import com.google.protobuf.UnsafeByteOperations;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;

/** Hands out the arrays behind a ByteString. A read-only buffer would be copied by digests and checksums. */
final class ByteSlices extends ByteOutput {
    /** Must neither change nor keep the array. */
    interface Reader {
        void read(byte[] bytes, int offset, int length);
    }

    private final Reader reader;

    private ByteSlices(Reader reader) {
        this.reader = reader;
    }

    static void forEach(ByteString bytes, Reader reader) {
        try {
            UnsafeByteOperations.unsafeWriteTo(bytes, new ByteSlices(reader));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @Override
    public void write(byte value) {
        reader.read(new byte[] {value}, 0, 1);
    }

    @Override
    public void write(byte[] value, int offset, int length) {
        reader.read(value, offset, length);
    }

    @Override
    public void writeLazy(byte[] value, int offset, int length) {
        reader.read(value, offset, length);
    }

    @Override
    public void write(ByteBuffer value) {
        byte[] copy = new byte[value.remaining()];
        value.get(copy);
        reader.read(copy, 0, copy.length);
    }

    @Override
    public void writeLazy(ByteBuffer value) {
        write(value);
    }
}
