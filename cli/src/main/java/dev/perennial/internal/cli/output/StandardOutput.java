package dev.perennial.internal.cli.output;

import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;

/** Fails unchecked, because a PrintStream hides an IOException and the command would go on writing to nowhere. */
public final class StandardOutput extends OutputStream {
    /** The other end of a pipe has read all that it wants, as {@code head} does. */
    public static final class BrokenPipeException extends IOException {
        private static final long serialVersionUID = 1L;
    }

    private final OutputStream out = new FileOutputStream(FileDescriptor.out);

    @Override
    public void write(int b) {
        write(new byte[] {(byte) b}, 0, 1);
    }

    @Override
    public void write(byte[] bytes, int offset, int length) {
        try {
            out.write(bytes, offset, length);
        } catch (IOException e) {
            throw new UncheckedIOException("Broken pipe".equals(e.getMessage()) ? new BrokenPipeException() : e);
        }
    }
}
