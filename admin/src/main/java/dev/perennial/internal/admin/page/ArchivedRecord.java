package dev.perennial.internal.admin.page;

import dev.perennial.internal.proto.RecordLocation;
import org.jspecify.annotations.Nullable;

/** Where a WARC record lies: one gzip member of a file in the archive directory. */
public record ArchivedRecord(String file, long offset, long length) {
    public static @Nullable ArchivedRecord of(RecordLocation location) {
        return location.getFile().isEmpty()
                ? null
                : new ArchivedRecord(location.getFile(), location.getOffset(), location.getLength());
    }
}
