package dev.perennial.internal.archive.export;

import dev.perennial.internal.archive.storage.ArchiveStore;
import dev.perennial.internal.proto.Capture;
import dev.perennial.internal.proto.RecordLocation;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Base64;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Adds the archive's own files to a WACZ. A file's records are indexed while it is open for packing, since a removal may
 * move them at any other time.
 */
final class WaczArchiveFiles implements Closeable {
    private final ArchiveStore archive;
    private final long untilMs;
    private final LineSorter capturesByFile;
    private ArchiveStore.@Nullable WarcFile file;
    private String name = "";

    /** How much of the file is indexed. A crawl may be writing beyond that. */
    private long indexedLength;

    WaczArchiveFiles(ArchiveStore archive, long untilMs, Path scratch) {
        this.archive = archive;
        this.untilMs = untilMs;
        this.capturesByFile = new LineSorter(scratch);
    }

    void add(Capture capture) throws IOException {
        capturesByFile.add(
                capture.getLocation().getFile() + " " + Base64.getEncoder().encodeToString(capture.toByteArray()));
    }

    /** Packs the files of the captures that were added, and gives the index their lines. */
    void writeTo(WaczPackage zip, LineSorter index) throws IOException {
        capturesByFile.drain(line -> {
            Capture capture = Capture.parseFrom(Base64.getDecoder().decode(line.substring(line.lastIndexOf(' ') + 1)));
            if (file == null || !capture.getLocation().getFile().equals(name)) {
                pack(zip);
                file = open(capture.getLocation().getFile());
            }
            Optional<RecordLocation> location = file.locate(capture.getLocation());
            if (location.isPresent()) {
                indexedLength = Math.max(
                        indexedLength,
                        location.get().getOffset() + location.get().getLength());
                index.add(CdxjExport.line(capture, location.get()));
            }
        });
        pack(zip);
    }

    private ArchiveStore.WarcFile open(String next) {
        name = next;
        indexedLength = 0;
        try {
            return archive.file(next);
        } catch (IOException e) {
            throw archive.unreadable(next, e);
        }
    }

    /** A file that was finished in time goes in whole, so that its checksum is that of the original. */
    private void pack(WaczPackage zip) throws IOException {
        if (file != null && indexedLength > 0) {
            if (file.size() < indexedLength) {
                throw archive.unreadable(name, new IOException("it is shorter than the index says"));
            }
            boolean whole = file.finished()
                    .filter(time -> time.toEpochMilli() <= untilMs)
                    .isPresent();
            zip.add("archive/", name, file.bytes(), whole ? file.size() : indexedLength);
        }
        close();
    }

    @Override
    public void close() throws IOException {
        if (file != null) {
            file.close();
            file = null;
        }
    }
}
