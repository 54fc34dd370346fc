package dev.perennial.internal.archive.storage;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import com.google.common.collect.Range;
import com.google.common.collect.RangeSet;
import com.google.common.collect.TreeRangeSet;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalLong;
import java.util.zip.GZIPInputStream;

/**
 * The byte ranges that were cut out of a WARC file, by their offsets in the file as first written. They turn a stored
 * location into a place in the file as it is now.
 *
 * <p>A rewritten file lists them in its warcinfo record, so one rename replaces the records and the list together. That
 * record's gzip header has an extra field (RFC 1952, section 2.3.1.1) with the length of the member and the sum of the
 * ranges, so the first bytes tell a reader whether it needs a list, and which. All this is part of the stored format.
 */
final class RemovedRanges {
    static final RemovedRanges NONE = new RemovedRanges(new long[0], new long[0], 0);
    static final int PREFIX_BYTES = 32;

    private static final String FIELD = "removed-range: ";
    private static final int PLAIN_HEADER_BYTES = 10;

    /** A gzip header with FEXTRA, and the start of a 20-byte extra field that holds the 16-byte subfield "PR". */
    private static final byte[] SIGNATURE = {0x1f, (byte) 0x8b, 8, 4, 0, 0, 0, 0, 0, (byte) 0xff, 20, 0, 'P', 'R', 16, 0
    };

    private final long[] starts;
    private final long[] ends;

    /** The bytes in all ranges before each, and lastly in all. */
    private final long[] sums;

    private final long headerLength;

    private RemovedRanges(long[] starts, long[] ends, long headerLength) {
        this.starts = starts;
        this.ends = ends;
        this.headerLength = headerLength;
        sums = new long[starts.length + 1];
        for (int i = 0; i < starts.length; i++) {
            sums[i + 1] = sums[i] + ends[i] - starts[i];
        }
    }

    /** The length of the first member of a rewritten file that begins with these bytes, or 0 for any other file. */
    static long headerLengthOf(byte[] prefix) {
        return Arrays.equals(prefix, 0, SIGNATURE.length, SIGNATURE, 0, SIGNATURE.length)
                ? ByteBuffer.wrap(prefix).getLong(SIGNATURE.length)
                : 0;
    }

    static RemovedRanges parse(byte[] member) throws IOException {
        try (InputStream in = new GZIPInputStream(new ByteArrayInputStream(member))) {
            List<String> lines = new String(in.readAllBytes(), ISO_8859_1)
                    .lines()
                    .filter(line -> line.startsWith(FIELD))
                    .toList();
            long[] starts = new long[lines.size()];
            long[] ends = new long[lines.size()];
            for (int i = 0; i < starts.length; i++) {
                String[] numbers = lines.get(i).substring(FIELD.length()).split(" ", 2);
                starts[i] = Long.parseLong(numbers[0]);
                ends[i] = starts[i] + Long.parseLong(numbers[1]);
            }
            return new RemovedRanges(starts, ends, member.length);
        }
    }

    /** The first member of a file that lacks these ranges. */
    static byte[] header(String name, Instant now, RangeSet<Long> ranges) {
        StringBuilder fields = new StringBuilder();
        long sum = 0;
        for (Range<Long> range : ranges.asRanges()) {
            long length = range.upperEndpoint() - range.lowerEndpoint();
            fields.append(FIELD)
                    .append(range.lowerEndpoint())
                    .append(' ')
                    .append(length)
                    .append("\r\n");
            sum += length;
        }
        byte[] body = OpenWarcFile.warcinfo(name, now, fields.toString())
                .substring(PLAIN_HEADER_BYTES)
                .toByteArray();
        return ByteBuffer.allocate(PREFIX_BYTES + body.length)
                .put(SIGNATURE)
                .putLong((long) PREFIX_BYTES + body.length)
                .putLong(sum)
                .put(body)
                .array();
    }

    long headerLength() {
        return headerLength;
    }

    int count() {
        return starts.length;
    }

    /** Empty if the byte at that offset was removed. */
    OptionalLong currentOffset(long original) {
        int found = Arrays.binarySearch(starts, original);
        int before = found >= 0 ? found + 1 : -found - 1;
        return before > 0 && original < ends[before - 1]
                ? OptionalLong.empty()
                : OptionalLong.of(headerLength + original - sums[before]);
    }

    /** These ranges and others, which are given as whole members of the file as it is now. */
    RangeSet<Long> plus(RangeSet<Long> current) {
        RangeSet<Long> all = TreeRangeSet.create();
        for (int i = 0; i < starts.length; i++) {
            all.add(Range.closedOpen(starts[i], ends[i]));
        }
        for (Range<Long> range : current.asRanges()) {
            all.add(Range.closedOpen(
                    originalOffset(range.lowerEndpoint()), originalOffset(range.upperEndpoint() - 1) + 1));
        }
        return all;
    }

    private long originalOffset(long current) {
        long kept = current - headerLength;
        int low = 0;
        int high = starts.length;
        while (low < high) {
            int middle = (low + high) >>> 1;
            if (starts[middle] - sums[middle] <= kept) {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        return kept + sums[low];
    }
}
