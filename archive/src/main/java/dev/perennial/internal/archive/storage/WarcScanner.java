package dev.perennial.internal.archive.storage;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.perennial.internal.archive.warc.RecordHeader;
import java.io.Closeable;
import java.io.EOFException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.zip.DataFormatException;
import java.util.zip.Inflater;

/** Walks the gzip members of a finished WARC file, in constant memory. */
final class WarcScanner implements Closeable {
    private static final int GZIP_HEADER_BYTES = 10;
    private static final int GZIP_TRAILER_BYTES = 8;

    /** More than the WARC header of a revisit with two URLs of the greatest length. */
    private static final int MAX_HEADER_BYTES = 1 << 18;

    /** The offset is in the file as it is now. */
    record Member(long offset, long length, RecordHeader header) {}

    private final WarcSnapshot file;
    private final Inflater inflater = new Inflater(true);
    private final byte[] input = new byte[1 << 16];
    private final byte[] output = new byte[1 << 16];
    private long inputStart;
    private int inputLength;
    private long position;

    WarcScanner(WarcSnapshot file, long start) {
        this.file = file;
        this.position = start;
    }

    /** Up to so many members. Empty at the end of the file. */
    List<Member> next(int limit) throws IOException {
        List<Member> members = new ArrayList<>();
        while (members.size() < limit && position < file.size()) {
            try {
                members.add(member());
            } catch (DataFormatException | IOException e) {
                throw new IOException("the record at offset " + position + " cannot be read: " + e.getMessage(), e);
            }
        }
        return members;
    }

    private Member member() throws IOException, DataFormatException {
        long data = position + GZIP_HEADER_BYTES;
        StringBuilder head = new StringBuilder();
        boolean wholeHead = false;
        inflater.reset();
        while (!inflater.finished()) {
            if (inflater.needsInput()) {
                feed(data + inflater.getBytesRead());
            }
            int count = inflater.inflate(output, 0, wholeHead ? output.length : 1024);
            if (!wholeHead) {
                head.append(new String(output, 0, count, ISO_8859_1));
                wholeHead = head.indexOf("\r\n\r\n") >= 0 || head.length() > MAX_HEADER_BYTES;
            }
        }
        long end = data + inflater.getBytesRead() + GZIP_TRAILER_BYTES;
        Member member = new Member(position, end - position, RecordHeader.parse(head.toString()));
        position = end;
        return member;
    }

    private void feed(long from) throws IOException {
        if (from >= inputStart + inputLength) {
            inputStart = from;
            inputLength = file.read(from, input, 0, input.length);
            if (inputLength <= 0) {
                throw new EOFException("the file ends within it");
            }
        }
        int skipped = (int) (from - inputStart);
        inflater.setInput(input, skipped, inputLength - skipped);
    }

    @Override
    public void close() {
        inflater.end();
    }
}
