package dev.perennial.internal.bench.faults;

import dev.perennial.internal.proto.RecordLocation;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.netpreserve.jwarc.WarcCaptureRecord;
import org.netpreserve.jwarc.WarcReader;
import org.netpreserve.jwarc.WarcRecord;

/**
 * The response and revisit records of an archive, as jwarc finds them by reading each file from end to end.
 *
 * @param damage describes the files that could not be read to their end
 */
record ArchiveRecords(Map<RecordLocation, Entry> records, List<String> damage) {
    /** {@code refersTo} is the id of a revisit's original, and empty for a response. */
    record Entry(String id, String url, long dateMs, String payloadDigest, String refersTo) {}

    static ArchiveRecords read(Path directory) throws IOException {
        ArchiveRecords archiveRecords = new ArchiveRecords(new HashMap<>(), new ArrayList<>());
        try (DirectoryStream<Path> files = Files.newDirectoryStream(directory, "*.warc.gz")) {
            for (Path file : files) {
                try {
                    archiveRecords.add(file);
                } catch (IOException | UncheckedIOException e) {
                    archiveRecords.damage.add(file.getFileName() + " is damaged: " + e);
                }
            }
        }
        return archiveRecords;
    }

    private void add(Path file) throws IOException {
        try (WarcReader reader = new WarcReader(file)) {
            Optional<WarcRecord> next = reader.next();
            while (next.isPresent()) {
                WarcRecord record = next.get();
                long offset = reader.position();
                // Only now is the record known to be whole, and where it ends.
                next = reader.next();
                long end = next.isPresent() ? reader.position() : Files.size(file);
                if (record instanceof WarcCaptureRecord capture
                        && !record.type().equals("request")) {
                    records.put(
                            RecordLocation.newBuilder()
                                    .setFile(file.getFileName().toString())
                                    .setOffset(offset)
                                    .setLength(end - offset)
                                    .build(),
                            new Entry(
                                    header(record, "WARC-Record-ID"),
                                    capture.target(),
                                    record.date().toEpochMilli(),
                                    header(record, "WARC-Payload-Digest"),
                                    header(record, "WARC-Refers-To")));
                }
            }
        }
    }

    private static String header(WarcRecord record, String name) {
        return record.headers().first(name).orElse("");
    }
}
