package dev.perennial.internal.archive.storage;

import com.google.protobuf.ByteString;
import com.google.protobuf.UnsafeByteOperations;
import dev.perennial.internal.core.UnavailableException;
import dev.perennial.internal.proto.RecordLocation;
import java.io.EOFException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.InstantSource;
import java.util.Optional;

/** An archive in one directory, which the processes of a cluster share. It exists once a writer has opened it. */
public final class DirectoryArchiveStore implements ArchiveStore {
    /** Above the largest body that can be configured. */
    private static final long MAX_MEMBER_BYTES = 1 << 29;

    private final Path directory;

    public DirectoryArchiveStore(Path directory) {
        this.directory = directory;
    }

    @Override
    public ArchiveWriter openWriter(ArchiveConfig config, InstantSource clock) {
        return DirectoryWriter.open(directory, config, clock);
    }

    @Override
    public ByteString read(RecordLocation location) throws IOException {
        String name = location.getFile();
        try (WarcSnapshot file = new WarcSnapshot(pathOf(name), Optional.empty())) {
            long offset = file.locate(location)
                    .orElseThrow(() -> new RecordRemovedException(name))
                    .getOffset();
            long length = location.getLength();
            if (offset < 0 || length <= 0 || length > MAX_MEMBER_BYTES || offset > file.size() - length) {
                throw new EOFException(name + " has no record of " + length + " bytes at offset " + offset);
            }
            return UnsafeByteOperations.unsafeWrap(file.readFully(offset, (int) length));
        }
    }

    @Override
    public Optional<RecordLocation> locate(RecordLocation location) {
        try (WarcSnapshot file = new WarcSnapshot(pathOf(location.getFile()), Optional.empty())) {
            return file.locate(location);
        } catch (IOException notHere) {
            return Optional.of(location);
        }
    }

    @Override
    public Optional<RecordRemover> tryOpenRemover(InstantSource clock) {
        return DirectoryRemover.tryOpen(directory, clock);
    }

    @Override
    public WarcFile file(String name) throws IOException {
        Path path = pathOf(name);
        if (!Files.isReadable(path)) {
            throw new IOException("permission denied");
        }
        // Asked before the size, which a file may still change until it is finished.
        Optional<Instant> finished = Files.exists(OpenFileMarker.pathOf(path))
                ? Optional.empty()
                : Optional.of(Files.getLastModifiedTime(path).toInstant());
        return new WarcSnapshot(path, finished);
    }

    @Override
    public UnavailableException unreadable(String name, IOException cause) {
        Path path = directory.resolve(name);
        return new UnavailableException(
                "cannot read the archive file " + path + ": "
                        + (Files.exists(path) ? cause.getMessage() : "it does not exist"),
                cause);
    }

    private Path pathOf(String name) throws IOException {
        if (!OpenWarcFile.isName(name)) {
            throw new IOException("the record's location does not name a WARC file of the archive");
        }
        return directory.resolve(name);
    }
}
