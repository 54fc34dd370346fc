package dev.perennial.internal.archive.storage;

import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.zip.CRC32;
import java.util.zip.DataFormatException;
import java.util.zip.Inflater;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Cuts the files of dead writers back to their last whole record. Nothing that was promised is lost: a record is
 * acknowledged only when it and all before it are synced.
 */
final class WarcRepair {
    private static final Logger LOG = LoggerFactory.getLogger(WarcRepair.class);

    /** The magic number, the deflate method and no optional fields, as all our members begin (RFC 1952). */
    private static final int GZIP_START = 0x00088b1f;

    private static final int HEADER_BYTES = 10;
    private static final int TRAILER_BYTES = 8;

    private final FileChannel file;
    private final ByteBuffer input = ByteBuffer.allocate(1 << 14).order(ByteOrder.LITTLE_ENDIAN);
    private final byte[] output = new byte[1 << 16];

    private WarcRepair(FileChannel file) {
        this.file = file;
    }

    static void repairAll(Path directory) throws IOException {
        try (DirectoryStream<Path> markers = Files.newDirectoryStream(directory, "*.warc.gz" + OpenFileMarker.SUFFIX)) {
            for (Path path : markers) {
                String name = path.getFileName().toString();
                Path warc = directory.resolve(name.substring(0, name.length() - OpenFileMarker.SUFFIX.length()));
                repairIfAbandoned(warc);
            }
        }
    }

    /** Returns false if a live writer has the file. */
    static boolean repairIfAbandoned(Path warc) throws IOException {
        Optional<OpenFileMarker> abandoned = OpenFileMarker.claim(warc);
        if (abandoned.isPresent()) {
            try (OpenFileMarker marker = abandoned.get()) {
                marker.finishAt(Files.exists(warc) ? wholeLength(warc, marker.recordedLength()) : 0);
            }
        }
        return abandoned.isPresent();
    }

    private static long wholeLength(Path warc, long recordedLength) throws IOException {
        try (FileChannel file = FileChannel.open(warc)) {
            WarcRepair repair = new WarcRepair(file);
            // A claim can make a marker anew just after its writer removed it, and by now the file may have been
            // rewritten.
            if (file.size() >= RemovedRanges.PREFIX_BYTES
                    && RemovedRanges.headerLengthOf(
                                    repair.fill(0, RemovedRanges.PREFIX_BYTES).array())
                            != 0) {
                return file.size();
            }
            long whole = recordedLength <= file.size() ? recordedLength : 0;
            for (OptionalLong end = repair.endOfMember(whole); end.isPresent(); end = repair.endOfMember(whole)) {
                whole = end.getAsLong();
            }
            if (whole < file.size()) {
                LOG.warn("Repaired {}: cut off {} bytes of a torn record", warc.getFileName(), file.size() - whole);
            }
            return whole;
        }
    }

    private OptionalLong endOfMember(long start) throws IOException {
        Inflater inflater = new Inflater(true);
        try {
            if (fill(start, HEADER_BYTES).getInt() != GZIP_START) {
                return OptionalLong.empty();
            }
            long data = start + HEADER_BYTES;
            CRC32 crc = new CRC32();
            while (!inflater.finished()) {
                if (inflater.needsInput()) {
                    inflater.setInput(fill(data + inflater.getBytesRead(), 1));
                }
                crc.update(output, 0, inflater.inflate(output));
            }
            long trailer = data + inflater.getBytesRead();
            fill(trailer, TRAILER_BYTES);
            boolean whole =
                    input.getInt() == (int) crc.getValue() && input.getInt() == (int) inflater.getBytesWritten();
            return whole ? OptionalLong.of(trailer + TRAILER_BYTES) : OptionalLong.empty();
        } catch (EOFException | DataFormatException torn) {
            return OptionalLong.empty();
        } finally {
            inflater.end();
        }
    }

    private ByteBuffer fill(long position, int least) throws IOException {
        input.clear();
        while (input.position() < least) {
            if (file.read(input, position + input.position()) < 0) {
                throw new EOFException();
            }
        }
        return input.flip();
    }
}
