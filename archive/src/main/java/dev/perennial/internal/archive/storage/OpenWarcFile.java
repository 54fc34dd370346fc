package dev.perennial.internal.archive.storage;

import com.google.protobuf.ByteString;
import dev.perennial.internal.archive.warc.GzipMember;
import dev.perennial.internal.core.format.Timestamps;
import dev.perennial.internal.proto.RecordLocation;
import java.io.BufferedOutputStream;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Instant;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.regex.Pattern;

/** One WARC file while it is being written. Its marker exists for at least as long as its tail may be torn. */
final class OpenWarcFile {
    static final String NAME_PREFIX = "perennial-";

    private static final Pattern NAME = Pattern.compile("\\w[\\w.-]*\\.warc\\.gz");
    private static final String INFO = """
            software: Perennial\r
            format: WARC File Format 1.1\r
            conformsTo: https://iipc.github.io/warc-specifications/specifications/warc-format/warc-1.1/\r
            robots: obey\r
            """;

    private final String name;
    private final Instant created;
    private final OpenFileMarker marker;
    // A stream, since an interrupt would close a channel in the middle of a record.
    private final FileOutputStream file;
    private final OutputStream buffer;
    private long length;
    private long durableLength;

    private OpenWarcFile(String name, Instant created, OpenFileMarker marker, FileOutputStream file) {
        this.name = name;
        this.created = created;
        this.marker = marker;
        this.file = file;
        this.buffer = new BufferedOutputStream(file, 1 << 16);
    }

    static boolean isName(String name) {
        return NAME.matcher(name).matches();
    }

    /** The empty file by which a remover asks the writer of a WARC file to finish it. */
    static Path finishRequestOf(Path warc) {
        return warc.resolveSibling(warc.getFileName() + ".finish");
    }

    static OpenWarcFile create(Path directory, Instant now) throws IOException {
        while (true) {
            String unique = HexFormat.of().toHexDigits(UUID.randomUUID().getLeastSignificantBits(), 12);
            String name = NAME_PREFIX + Timestamps.stamp(now.toEpochMilli()) + "-" + unique + ".warc.gz";
            // Another writer that is starting may take a brand-new marker for an abandoned one.
            Optional<OpenFileMarker> marker = OpenFileMarker.create(directory.resolve(name));
            if (marker.isPresent()) {
                return begin(directory, name, now, marker.get());
            }
        }
    }

    private static OpenWarcFile begin(Path directory, String name, Instant now, OpenFileMarker marker)
            throws IOException {
        try {
            marker.recordDurableLength(0);
            Path path = Files.createFile(directory.resolve(name));
            syncEntries(directory);
            OpenWarcFile warc = new OpenWarcFile(name, now, marker, new FileOutputStream(path.toFile()));
            warc.write(warcinfo(name, now, ""));
            return warc;
        } catch (IOException e) {
            try (marker) {
                marker.finishAt(0);
            }
            throw e;
        }
    }

    String name() {
        return name;
    }

    Instant created() {
        return created;
    }

    long length() {
        return length;
    }

    RecordLocation write(ByteString member) throws IOException {
        member.writeTo(buffer);
        long offset = length;
        length += member.size();
        return RecordLocation.newBuilder()
                .setFile(name)
                .setOffset(offset)
                .setLength(member.size())
                .build();
    }

    void sync() throws IOException {
        if (length > durableLength) {
            buffer.flush();
            file.getFD().sync();
            marker.recordDurableLength(length);
            durableLength = length;
        }
    }

    /** Drops whatever was not synced. */
    void finish() throws IOException {
        try (marker) {
            file.close();
            marker.finishAt(durableLength);
        }
    }

    static void syncEntries(Path directory) throws IOException {
        // Windows cannot open a directory, and does not need to.
        if (directory.getFileSystem().supportedFileAttributeViews().contains("posix")) {
            try (FileChannel entries = FileChannel.open(directory, StandardOpenOption.READ)) {
                entries.force(true);
            }
        }
    }

    static ByteString warcinfo(String name, Instant now, String moreFields) {
        String fields = INFO + moreFields;
        String record = "WARC/1.1\r\n"
                + "WARC-Type: warcinfo\r\n"
                + "WARC-Record-ID: <urn:uuid:" + UUID.randomUUID() + ">\r\n"
                + "WARC-Date: " + Timestamps.text(now) + "\r\n"
                + "WARC-Filename: " + name + "\r\n"
                + "Content-Type: application/warc-fields\r\n"
                + "Content-Length: " + fields.length() + "\r\n\r\n"
                + fields + "\r\n\r\n";
        return GzipMember.compressed(List.of(ByteString.copyFromUtf8(record)));
    }
}
