package dev.perennial.internal.documents.protocol;

import java.io.File;
import java.nio.file.Path;

/** A worker's temporary files. Whichever of the two processes outlives the other deletes them. */
public final class ScratchFolder {
    private ScratchFolder() {}

    /** Returns whether it is gone. */
    public static boolean delete(Path folder) {
        File[] entries = folder.toFile().listFiles();
        for (File entry : entries == null ? new File[0] : entries) {
            delete(entry.toPath());
        }
        return folder.toFile().delete();
    }
}
