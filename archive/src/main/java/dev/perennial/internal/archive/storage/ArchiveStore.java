package dev.perennial.internal.archive.storage;

import com.google.common.io.ByteSource;
import com.google.protobuf.ByteString;
import dev.perennial.internal.core.UnavailableException;
import dev.perennial.internal.proto.RecordLocation;
import java.io.Closeable;
import java.io.IOException;
import java.time.Instant;
import java.time.InstantSource;
import java.util.Optional;

/** The WARC files of one crawl. Nothing else knows where their bytes are. Safe for use by several threads. */
public interface ArchiveStore {
    /** One WARC file as it was when it was opened, whatever is removed from it afterwards. */
    interface WarcFile extends Closeable {
        ByteSource bytes();

        long size();

        /** Absent while a writer may add to the file or a repair may cut it. */
        Optional<Instant> finished();

        /** See {@link ArchiveStore#locate}. */
        Optional<RecordLocation> locate(RecordLocation location);
    }

    /**
     * Prepares the archive for writing, and repairs what dead writers left. Several writers may share it.
     *
     * @throws InputException if it cannot be written to
     */
    ArchiveWriter openWriter(ArchiveConfig config, InstantSource clock);

    /**
     * The gzip member at a location, also in a file that is still being written.
     *
     * @throws RecordRemovedException if a purge or retention has removed it
     * @throws IOException if the archive does not hold it; {@link #unreadable} puts that into words
     */
    ByteString read(RecordLocation location) throws IOException;

    WarcFile file(String name) throws IOException;

    /**
     * Where an outside reader finds a record now, or nothing if it was removed. The crawl keeps the locations that the writer
     * returned, which stay valid for {@link #read} when removals move the records. One in a file that is not here is
     * returned as it is.
     */
    Optional<RecordLocation> locate(RecordLocation location);

    /**
     * Takes the sole right to remove records, until it is closed or the process dies. Empty if another has it.
     *
     * @throws UnavailableException if the archive cannot be changed
     */
    Optional<RecordRemover> tryOpenRemover(InstantSource clock);

    /** Says which file could not be read, where it should be, and why. */
    UnavailableException unreadable(String name, IOException cause);
}
