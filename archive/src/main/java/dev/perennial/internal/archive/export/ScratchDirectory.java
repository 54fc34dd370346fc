package dev.perennial.internal.archive.export;

import com.google.common.io.MoreFiles;
import com.google.common.io.RecursiveDeleteOption;
import dev.perennial.internal.core.InputException;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import org.slf4j.LoggerFactory;

/** A directory for work in progress, which is removed afterwards, also on Ctrl-C: its files may be very large. */
public final class ScratchDirectory implements AutoCloseable {
    /** Writes a file's content, and returns the number of items in it. */
    public interface Content {
        long writeTo(OutputStream out) throws IOException;
    }

    private static final String PREFIX = "perennial-export-";

    private final Path directory;

    private ScratchDirectory(Path directory) {
        this.directory = directory;
        Runtime.getRuntime().addShutdownHook(new Thread(this::close));
    }

    public static ScratchDirectory temporary() throws IOException {
        return new ScratchDirectory(Files.createTempDirectory(PREFIX));
    }

    /** On the same disk as the file that a flag names. */
    public static ScratchDirectory beside(String flag, Path given) {
        Path file = given.toAbsolutePath();
        Path parent = file.getParent();
        if (parent == null || (Files.exists(file) && !Files.isRegularFile(file))) {
            throw new InputException(flag + ": " + file + " is not a regular file");
        }
        try {
            return new ScratchDirectory(Files.createTempDirectory(parent, "." + PREFIX));
        } catch (IOException e) {
            throw new InputException(
                    flag + ": " + parent
                            + (Files.isDirectory(parent) ? " cannot be written to" : " is not a directory"),
                    e);
        }
    }

    public Path directory() {
        return directory;
    }

    /** The file is replaced only once it is whole. */
    public long fill(Path file, Content content) throws IOException {
        Path partial = directory.resolve("partial");
        long count;
        try (OutputStream out = new BufferedOutputStream(Files.newOutputStream(partial))) {
            count = content.writeTo(out);
        }
        Files.move(partial, file, StandardCopyOption.ATOMIC_MOVE);
        return count;
    }

    @Override
    public void close() {
        try {
            if (Files.exists(directory)) {
                MoreFiles.deleteRecursively(directory, RecursiveDeleteOption.ALLOW_INSECURE);
            }
        } catch (IOException e) {
            LoggerFactory.getLogger(ScratchDirectory.class).warn("Could not remove {}: {}", directory, e.getMessage());
        }
    }
}
