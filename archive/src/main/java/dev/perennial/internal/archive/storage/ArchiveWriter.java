package dev.perennial.internal.archive.storage;

import com.google.protobuf.ByteString;
import dev.perennial.internal.proto.Exchange;
import dev.perennial.internal.proto.RecordLocation;
import java.io.IOException;
import java.util.List;

/** Adds records to an {@link ArchiveStore}. Safe for use by several threads. */
public interface ArchiveWriter extends AutoCloseable {
    /**
     * Stores the records of some exchanges and returns once they are durable.
     *
     * @return where each response or revisit record is, in the order given
     * @throws UnavailableException if they cannot be stored now; no partial record is left
     */
    List<RecordLocation> append(List<Exchange> exchanges);

    /** The gzip member at a location that {@link #append} returned, here or in another process. */
    ByteString read(RecordLocation location) throws IOException;

    /** Finishes the current file if it has reached its age or a remover waits for it. To be called now and then, since a crawl may be idle. */
    default void finishIfOld() {}

    /** Finishes the current file. */
    @Override
    default void close() {}
}
