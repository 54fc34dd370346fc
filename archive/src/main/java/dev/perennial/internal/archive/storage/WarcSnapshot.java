package dev.perennial.internal.archive.storage;

import com.google.common.cache.Cache;
import com.google.common.cache.CacheBuilder;
import com.google.common.io.ByteSource;
import com.google.protobuf.ByteString;
import dev.perennial.internal.proto.RecordLocation;
import java.io.IOException;
import java.io.InputStream;
import java.io.RandomAccessFile;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Optional;
import java.util.OptionalLong;

/** An open WARC file. A rewrite gives the name to a new file, so this one stays as it was. For one thread. */
final class WarcSnapshot implements ArchiveStore.WarcFile {
    /** The prefix holds the sum of the removed ranges, which grows with every rewrite. */
    private record Revision(Path path, ByteString prefix) {}

    /** About 12 MB. */
    private static final Cache<Revision, RemovedRanges> RANGES = CacheBuilder.newBuilder()
            .concurrencyLevel(1)
            .maximumWeight(500_000)
            .<Revision, RemovedRanges>weigher((revision, ranges) -> 20 + ranges.count())
            .build();

    // No channel, since an interrupt would close it.
    private final RandomAccessFile file;
    private final Optional<Instant> finished;
    private final long size;
    private final RemovedRanges removed;

    /** {@code finished} must have been asked before, since a file may change its size until it is finished. */
    WarcSnapshot(Path path, Optional<Instant> finished) throws IOException {
        this.finished = finished;
        file = new RandomAccessFile(path.toFile(), "r");
        try {
            size = file.length();
            removed = readRanges(path);
        } catch (IOException e) {
            file.close();
            throw e;
        }
    }

    private RemovedRanges readRanges(Path path) throws IOException {
        if (size < RemovedRanges.PREFIX_BYTES) {
            return RemovedRanges.NONE;
        }
        byte[] prefix = readFully(0, RemovedRanges.PREFIX_BYTES);
        long length = RemovedRanges.headerLengthOf(prefix);
        if (length == 0) {
            return RemovedRanges.NONE;
        }
        if (length < 0 || length > Math.min(size, Integer.MAX_VALUE)) {
            throw new IOException("its first record is damaged");
        }
        Revision revision = new Revision(path, ByteString.copyFrom(prefix));
        RemovedRanges ranges = RANGES.getIfPresent(revision);
        if (ranges == null) {
            ranges = RemovedRanges.parse(readFully(0, (int) length));
            RANGES.put(revision, ranges);
        }
        return ranges;
    }

    RemovedRanges removed() {
        return removed;
    }

    byte[] readFully(long position, int length) throws IOException {
        byte[] bytes = new byte[length];
        file.seek(position);
        file.readFully(bytes);
        return bytes;
    }

    int read(long position, byte[] into, int offset, int length) throws IOException {
        file.seek(position);
        return file.read(into, offset, length);
    }

    @Override
    public Optional<RecordLocation> locate(RecordLocation location) {
        OptionalLong offset = removed.currentOffset(location.getOffset());
        return offset.isEmpty()
                ? Optional.empty()
                : Optional.of(location.toBuilder().setOffset(offset.getAsLong()).build());
    }

    @Override
    public ByteSource bytes() {
        return new ByteSource() {
            @Override
            public InputStream openStream() {
                return new Content();
            }
        };
    }

    @Override
    public long size() {
        return size;
    }

    @Override
    public Optional<Instant> finished() {
        return finished;
    }

    @Override
    public void close() throws IOException {
        file.close();
    }

    private final class Content extends InputStream {
        private long position;

        @Override
        public int read() throws IOException {
            byte[] one = new byte[1];
            return read(one, 0, 1) < 0 ? -1 : one[0] & 0xff;
        }

        @Override
        public int read(byte[] into, int offset, int length) throws IOException {
            int count = WarcSnapshot.this.read(position, into, offset, length);
            position += Math.max(0, count);
            return count;
        }
    }
}
