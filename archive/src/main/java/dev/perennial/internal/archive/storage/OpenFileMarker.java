package dev.perennial.internal.archive.storage;

import java.io.Closeable;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * The small file beside a WARC file that is not finished. Its writer holds a lock on it, which ends with the process,
 * and records in it how much of the WARC file is durable, so that a repair need not read all of that.
 */
final class OpenFileMarker implements Closeable {
    static final String SUFFIX = ".open";

    /** The recorded length is only a lower bound and may lag. This limits by how much after a power cut. */
    private static final long SYNC_EVERY_BYTES = 64L << 20;

    /** POSIX drops a process's lock when it closes any descriptor of the file, so a held marker is never reopened. */
    private static final Set<Path> HELD = ConcurrentHashMap.newKeySet();

    private final Path warc;
    private final Path path;
    private final RandomAccessFile file;
    private long syncedLength;

    private OpenFileMarker(Path warc, Path path, RandomAccessFile file) {
        this.warc = warc;
        this.path = path;
        this.file = file;
    }

    static Optional<OpenFileMarker> create(Path warc) throws IOException {
        Files.createFile(pathOf(warc));
        return claim(warc);
    }

    /** Empty if a live writer holds the marker, or it has gone. */
    static Optional<OpenFileMarker> claim(Path warc) throws IOException {
        Path path = pathOf(warc);
        if (!HELD.add(path)) {
            return Optional.empty();
        }
        RandomAccessFile file = null;
        boolean claimed = false;
        try {
            file = new RandomAccessFile(path.toFile(), "rw");
            claimed = file.getChannel().tryLock() != null && Files.exists(path);
            return claimed ? Optional.of(new OpenFileMarker(warc, path, file)) : Optional.empty();
        } finally {
            if (!claimed) {
                release(path, file);
            }
        }
    }

    void recordDurableLength(long durableLength) throws IOException {
        // The complement tells a whole entry from a torn one.
        file.seek(0);
        file.write(ByteBuffer.allocate(2 * Long.BYTES)
                .putLong(durableLength)
                .putLong(~durableLength)
                .array());
        if (durableLength - syncedLength >= SYNC_EVERY_BYTES) {
            file.getFD().sync();
            syncedLength = durableLength;
        }
    }

    /** A length up to which the WARC file is known to be whole. */
    long recordedLength() throws IOException {
        if (file.length() < 2 * Long.BYTES) {
            return 0;
        }
        file.seek(0);
        long length = file.readLong();
        return length > 0 && file.readLong() == ~length ? length : 0;
    }

    /** Cuts the WARC file to a length, or deletes it if that is 0, and then removes the marker. */
    void finishAt(long length) throws IOException {
        if (length == 0) {
            Files.deleteIfExists(warc);
        } else if (Files.size(warc) > length) {
            try (RandomAccessFile torn = new RandomAccessFile(warc.toFile(), "rw")) {
                torn.setLength(length);
                torn.getFD().sync();
            }
        }
        Files.deleteIfExists(path);
    }

    @Override
    public void close() throws IOException {
        release(path, file);
    }

    private static void release(Path path, @Nullable RandomAccessFile file) throws IOException {
        try {
            if (file != null) {
                file.close();
            }
        } finally {
            HELD.remove(path);
        }
    }

    static Path pathOf(Path warc) {
        return warc.resolveSibling(warc.getFileName() + SUFFIX);
    }
}
