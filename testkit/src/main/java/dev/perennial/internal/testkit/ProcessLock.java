package dev.perennial.internal.testkit;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;

/** Keeps the JVMs of a parallel build out of a directory that they share. */
public final class ProcessLock implements AutoCloseable {
    private final FileChannel channel;

    /** Waits for the lock. Threads of one JVM must keep apart by themselves. */
    public ProcessLock(Path directory) throws IOException {
        channel = FileChannel.open(
                Files.createDirectories(directory).resolve("lock"),
                StandardOpenOption.CREATE,
                StandardOpenOption.WRITE);
        channel.lock();
    }

    @Override
    public void close() throws IOException {
        channel.close();
    }
}
