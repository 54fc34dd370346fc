package dev.perennial.internal.archive.storage;

import java.io.IOException;

/** The record at a location was removed on purpose, by a purge or by retention. */
public final class RecordRemovedException extends IOException {
    private static final long serialVersionUID = 1;

    RecordRemovedException(String file) {
        super("the record was removed from " + file);
    }
}
