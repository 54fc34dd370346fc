package dev.perennial.internal.archive.storage;

import com.google.protobuf.ByteString;
import dev.perennial.internal.core.InputException;
import dev.perennial.internal.core.UnavailableException;
import dev.perennial.internal.proto.Exchange;
import dev.perennial.internal.proto.RecordLocation;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Writes WARC files into a directory that other writers may share. Each writes one file at a time under a name that is
 * its own and never changes, so a location is valid from the moment it is returned.
 */
final class DirectoryWriter implements ArchiveWriter {
    private static final Logger LOG = LoggerFactory.getLogger(DirectoryWriter.class);

    private final Path directory;
    private final long maxBytes;
    private final Duration maxAge;
    private final InstantSource clock;
    private @Nullable OpenWarcFile current;
    private boolean closed;

    private DirectoryWriter(Path directory, ArchiveConfig config, InstantSource clock) {
        this.directory = directory;
        this.maxBytes = config.maxFileBytes();
        this.maxAge = config.maxFileAge();
        this.clock = clock;
    }

    /** Creates the directory if need be and repairs the files that dead writers left open. */
    static DirectoryWriter open(Path directory, ArchiveConfig config, InstantSource clock) {
        try {
            Path real = Files.createDirectories(directory).toRealPath();
            if (!Files.isWritable(real)) {
                throw new AccessDeniedException(real.toString());
            }
            WarcRepair.repairAll(real);
            return new DirectoryWriter(real, config, clock);
        } catch (IOException e) {
            throw new InputException("cannot use the archive directory " + directory + ": " + reason(e), e);
        }
    }

    @Override
    public ByteString read(RecordLocation location) throws IOException {
        return new DirectoryArchiveStore(directory).read(location);
    }

    @Override
    public synchronized List<RecordLocation> append(List<Exchange> exchanges) {
        if (closed) {
            throw new UnavailableException("the archive in " + directory + " is closed");
        }
        finishIfOld();
        List<RecordLocation> locations = new ArrayList<>(exchanges.size());
        try {
            for (Exchange exchange : exchanges) {
                OpenWarcFile file = fileWithRoomFor(exchange);
                locations.add(file.write(exchange.getResponseMember()));
                if (!exchange.getRequestMember().isEmpty()) {
                    file.write(exchange.getRequestMember());
                }
            }
            if (current != null) {
                current.sync();
            }
            return locations;
        } catch (IOException e) {
            // After a failed write or sync the state of the file's tail is unknown, so the file is not used again.
            finish();
            throw new UnavailableException(
                    "cannot write to the archive in " + directory + ": " + reason(e)
                            + "; the crawl waits and goes on when that is put right",
                    e);
        }
    }

    @Override
    public synchronized void finishIfOld() {
        if (current != null
                && (!clock.instant().isBefore(current.created().plus(maxAge))
                        || OpenWarcFile.finishRequestOf(directory.resolve(current.name()))
                                .toFile()
                                .exists())) {
            finish();
        }
    }

    @Override
    public synchronized void close() {
        closed = true;
        finish();
    }

    private OpenWarcFile fileWithRoomFor(Exchange exchange) throws IOException {
        long bytes = (long) exchange.getResponseMember().size()
                + exchange.getRequestMember().size();
        if (current != null && current.length() + bytes > maxBytes) {
            current.sync();
            finish();
        }
        if (current == null) {
            current = OpenWarcFile.create(directory, clock.instant());
        }
        return current;
    }

    private void finish() {
        OpenWarcFile file = current;
        current = null;
        if (file != null) {
            try {
                file.finish();
            } catch (IOException e) {
                LOG.warn("Could not finish {}, which the next start will repair: {}", file.name(), reason(e));
            }
        }
    }

    static String reason(IOException e) {
        if (e instanceof AccessDeniedException) {
            return "permission denied";
        }
        if (e instanceof FileAlreadyExistsException) {
            return "a file is in the way";
        }
        if (e instanceof NoSuchFileException) {
            return "no such directory";
        }
        String message = Objects.requireNonNullElse(e.getMessage(), e.toString());
        return message.contains("No space left") ? "the disk is full" : message;
    }
}
