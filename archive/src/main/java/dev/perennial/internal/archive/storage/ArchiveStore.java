package dev.perennial.internal.archive.storage;

import com.google.common.io.ByteSource;
import com.google.protobuf.ByteString;
import dev.perennial.internal.core.UnavailableException;
import dev.perennial.internal.proto.RecordLocation;
import java.io.IOException;
import java.time.Instant;
import java.time.InstantSource;
import java.util.Optional;

/** The WARC files of one crawl. Nothing else knows where their bytes are. Safe for use by several threads. */
public interface ArchiveStore {
    /**
     * One WARC file as it is now.
     *
     * @param finished absent while a writer may add to the file or a repair may cut it
     */
    record WarcFile(ByteSource bytes, long size, Optional<Instant> finished) {}

    /**
     * Prepares the archive for writing, and repairs what dead writers left. Several writers may share it.
     *
     * @throws InputException if it cannot be written to
     */
    ArchiveWriter openWriter(ArchiveConfig config, InstantSource clock);

    /**
     * The gzip member at a location, also in a file that is still being written.
     *
     * @throws IOException if the archive does not hold it; {@link #unreadable} puts that into words
     */
    ByteString read(RecordLocation location) throws IOException;

    WarcFile file(String name) throws IOException;

    /** Says which file could not be read, where it should be, and why. */
    UnavailableException unreadable(String name, IOException cause);
}
