package dev.perennial.internal.archive.storage;

import com.google.protobuf.ByteString;
import dev.perennial.internal.proto.Exchange;
import dev.perennial.internal.proto.RecordLocation;
import java.io.IOException;
import java.util.List;

/** Where records are kept. */
public interface ArchiveWriter {
    /**
     * Stores the records of some exchanges and returns once they are durable.
     *
     * @return where each response or revisit record is, in the order given
     * @throws UnavailableException if they cannot be stored now; no partial record is left
     */
    List<RecordLocation> append(List<Exchange> exchanges);

    /** The gzip member at a location that {@link #append} returned, here or in another process. */
    ByteString read(RecordLocation location) throws IOException;
}
