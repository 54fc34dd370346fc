package dev.perennial.internal.store.control;

import com.google.protobuf.ByteString;
import dev.perennial.internal.core.UnavailableException;
import java.io.FileOutputStream;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** An embedded crawl's control records, a file each in a folder for each group. Writers take turns by a file lock. */
public record FileControlStore(Path directory) implements ControlStore {
    /** A file lock keeps out other processes only, and closing any channel to the file drops it. */
    private static final Object WRITING = new Object();

    @Override
    public Optional<ByteString> get(String group, String name) {
        try {
            return Optional.of(
                    ByteString.copyFrom(Files.readAllBytes(folderOf(group).resolve(ControlStore.checked(name)))));
        } catch (NoSuchFileException e) {
            return Optional.empty();
        } catch (IOException e) {
            throw failure("read", e);
        }
    }

    @Override
    public SortedMap<String, ByteString> list(String group, String from, int limit) {
        SortedMap<String, ByteString> records = new TreeMap<>();
        try (Stream<Path> files = Files.list(folderOf(group))) {
            files.map(file -> file.getFileName().toString())
                    .filter(name -> NAME.matcher(name).matches() && name.compareTo(from) >= 0)
                    .sorted()
                    .limit(limit)
                    .forEach(name -> get(group, name).ifPresent(value -> records.put(name, value)));
        } catch (NoSuchFileException e) {
            return records;
        } catch (IOException e) {
            throw failure("read", e);
        }
        return records;
    }

    @Override
    public boolean compareAndSet(String group, String name, @Nullable ByteString expected, ByteString value) {
        synchronized (WRITING) {
            try (FileChannel lock = FileChannel.open(
                    Files.createDirectories(directory).resolve(".lock"),
                    StandardOpenOption.CREATE,
                    StandardOpenOption.WRITE)) {
                lock.lock();
                if (!get(group, name).equals(Optional.ofNullable(expected))) {
                    return false;
                }
                replace(folderOf(group), name, value);
                return true;
            } catch (IOException e) {
                throw failure("write", e);
            }
        }
    }

    private void replace(Path folder, String name, ByteString value) throws IOException {
        if (!Files.isDirectory(folder)) {
            Files.createDirectory(folder);
            syncEntries(directory);
            syncEntries(directory.resolve(".."));
        }
        Path partial = folder.resolve(".partial");
        try (FileOutputStream out = new FileOutputStream(partial.toFile())) {
            value.writeTo(out);
            out.getFD().sync();
        }
        Files.move(partial, folder.resolve(name), StandardCopyOption.ATOMIC_MOVE);
        syncEntries(folder);
    }

    private static void syncEntries(Path folder) throws IOException {
        // Windows cannot open a directory, and does not need to.
        if (folder.getFileSystem().supportedFileAttributeViews().contains("posix")) {
            try (FileChannel entries = FileChannel.open(folder, StandardOpenOption.READ)) {
                entries.force(true);
            }
        }
    }

    private Path folderOf(String group) {
        return directory.resolve(ControlStore.checked(group));
    }

    private UnavailableException failure(String verb, IOException e) {
        String reason = e instanceof AccessDeniedException ? "permission denied" : e.getMessage();
        return new UnavailableException("cannot " + verb + " " + directory + ": " + reason, e);
    }
}
