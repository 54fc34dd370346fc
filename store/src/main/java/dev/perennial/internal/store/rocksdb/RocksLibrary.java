package dev.perennial.internal.store.rocksdb;

import dev.perennial.internal.core.UnavailableException;
import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import org.rocksdb.NativeLibraryLoader;
import org.rocksdb.RocksDB;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Loads RocksDB's native library. Left to itself RocksDB removes its 17 MB temporary copy only at a clean exit, so every
 * kill would leave one behind. Here the copy is unlinked as soon as it is mapped.
 */
final class RocksLibrary {
    private static final Logger LOG = LoggerFactory.getLogger(RocksLibrary.class);
    private static final String PREFIX = "perennial-rocksdb-";
    private static final Duration ABANDONED_AFTER = Duration.ofMinutes(1);
    private static boolean loaded;

    private RocksLibrary() {}

    static synchronized void load() {
        if (loaded) {
            return;
        }
        Path temporary = Path.of(System.getProperty("java.io.tmpdir"));
        try {
            Path directory = Files.createTempDirectory(temporary, PREFIX);
            try {
                NativeLibraryLoader.getInstance().loadLibrary(directory.toString());
                RocksDB.loadLibrary();
            } finally {
                remove(directory);
            }
        } catch (IOException | UnsatisfiedLinkError e) {
            throw new UnavailableException(
                    "cannot load RocksDB from " + temporary + ", which needs 20 MB free and must allow execution: "
                            + e.getMessage(),
                    e);
        }
        loaded = true;
        removeAbandoned(temporary);
    }

    /** Clears up after processes that were killed while they loaded it. */
    private static void removeAbandoned(Path temporary) {
        try (DirectoryStream<Path> copies = Files.newDirectoryStream(temporary, PREFIX + "*")) {
            Instant limit = Instant.now().minus(ABANDONED_AFTER);
            for (Path copy : copies) {
                if (Files.isDirectory(copy, LinkOption.NOFOLLOW_LINKS)
                        && Files.getLastModifiedTime(copy).toInstant().isBefore(limit)) {
                    remove(copy);
                }
            }
        } catch (IOException e) {
            LOG.debug("Cannot look for old copies of RocksDB in {}", temporary, e);
        }
    }

    private static void remove(Path directory) {
        try (DirectoryStream<Path> files = Files.newDirectoryStream(directory, "librocksdbjni*")) {
            for (Path file : files) {
                Files.delete(file);
            }
            Files.delete(directory);
        } catch (IOException e) {
            LOG.debug("Cannot remove {}", directory, e);
        }
    }
}
