package dev.perennial.internal.store;

import dev.perennial.internal.core.InputException;
import dev.perennial.internal.core.UnavailableException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.FileChannel;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;

/** The directory of an embedded crawl. Its lock file marks it as ours, and is locked by the one process that owns it. */
public final class DataDirectory implements AutoCloseable {
    private static final String LOCK_FILE = "perennial.lock";
    private static final String CAPTURES = "captures";
    private static final String ARCHIVE = "warc";

    // Closing any channel to a file drops the whole process's lock on it, so a second one must never be opened.
    private static final Set<Path> OWNED = ConcurrentHashMap.newKeySet();

    private final Path realPath;
    private final FileChannel lock;

    private DataDirectory(Path realPath, FileChannel lock) {
        this.realPath = realPath;
        this.lock = lock;
    }

    public static Path store(Path root) {
        return root.resolve("store");
    }

    public static Path spool(Path root) {
        return root.resolve("spool");
    }

    public static Path control(Path root) {
        return root.resolve("control");
    }

    /** Where captures put their files unless told otherwise. */
    public static Path captures(Path root) {
        return root.resolve(CAPTURES);
    }

    public static Path archive(Path root) {
        return root.resolve(ARCHIVE);
    }

    /** Whether a crawl has kept anything here. */
    public static boolean holdsCrawl(Path root) {
        return Files.exists(store(root)) || Files.exists(archive(root));
    }

    /** Takes the directory until this is closed or the process dies, and creates it if need be. */
    public static DataDirectory own(Path root) {
        create(root);
        try {
            Path realPath = root.toRealPath();
            if (!OWNED.add(realPath)) {
                throw inUse(root);
            }
            try {
                return new DataDirectory(realPath, lock(root));
            } catch (IOException | RuntimeException e) {
                OWNED.remove(realPath);
                throw e;
            }
        } catch (IOException e) {
            throw unwritable(root, e);
        }
    }

    /** Like {@link #own}, but empty if a process has the directory now. */
    public static Optional<DataDirectory> tryOwn(Path root) {
        try {
            return Optional.of(own(root));
        } catch (UnavailableException inUse) {
            return Optional.empty();
        }
    }

    private static FileChannel lock(Path root) throws IOException {
        FileChannel channel = FileChannel.open(root.resolve(LOCK_FILE), StandardOpenOption.WRITE);
        try {
            if (channel.tryLock() == null) {
                throw inUse(root);
            }
            return channel;
        } catch (IOException | RuntimeException e) {
            channel.close();
            throw e;
        }
    }

    /** Makes the directory ours if it is new or empty, and refuses one that holds something else. */
    public static void create(Path root) {
        if (Files.exists(root) && !Files.isDirectory(root)) {
            throw new InputException("the data directory " + root + " is a file");
        }
        try {
            Files.createDirectories(root);
            boolean foreign;
            try (Stream<Path> entries = Files.list(root)) {
                foreign = entries.anyMatch(
                        entry -> !isHarmless(entry.getFileName().toString()));
            }
            if (!isOurs(root)) {
                if (foreign) {
                    throw new InputException(
                            root + " holds other files and no Perennial crawl; give --data a new or empty directory");
                }
                FileChannel.open(root.resolve(LOCK_FILE), StandardOpenOption.CREATE, StandardOpenOption.WRITE)
                        .close();
            }
            Files.createDirectories(spool(root));
            if (!Files.isWritable(root)) {
                throw new AccessDeniedException(root.toString());
            }
        } catch (IOException e) {
            throw unwritable(root, e);
        }
    }

    public static void requireExisting(Path root) {
        if (Files.isDirectory(root) && !Files.isExecutable(root)) {
            throw new InputException("cannot read the data directory " + root + ": permission denied");
        }
        if (!isOurs(root)) {
            throw new InputException("there is no crawl in " + root + "; name its directory with --data");
        }
    }

    private static boolean isOurs(Path root) {
        return Files.exists(root.resolve(LOCK_FILE));
    }

    /** A cluster's parsers leave an archive and nothing else. */
    private static boolean isHarmless(String name) {
        return Set.of(ARCHIVE, CAPTURES, "lost+found", ".DS_Store", ".gitkeep").contains(name);
    }

    private static UnavailableException inUse(Path root) {
        return new UnavailableException("another crawl is using the data directory " + root);
    }

    private static InputException unwritable(Path root, IOException e) {
        String reason = e.getMessage();
        if (e instanceof AccessDeniedException) {
            reason = "permission denied";
        } else if (e instanceof NoSuchFileException) {
            reason = "it cannot be created there";
        } else if (e instanceof FileSystemException failure) {
            reason = Objects.requireNonNullElse(failure.getReason(), failure.getFile() + " is not a directory");
        }
        return new InputException("cannot write to the data directory " + root + ": " + reason, e);
    }

    @Override
    public void close() {
        if (!lock.isOpen()) {
            return;
        }
        try {
            lock.close();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        } finally {
            OWNED.remove(realPath);
        }
    }
}
