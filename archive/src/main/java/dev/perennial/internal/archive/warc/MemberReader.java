package dev.perennial.internal.archive.warc;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import com.google.common.primitives.Ints;
import com.google.protobuf.ByteString;
import com.google.protobuf.UnsafeByteOperations;
import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.zip.GZIPInputStream;

/** Reads back the records that {@link WarcRecords} made, keeping the order and spelling of the HTTP headers. */
final class MemberReader {
    private static final Pattern STATUS_LINE = Pattern.compile("(\\S+) (\\d{1,9}) ?(.*)", Pattern.DOTALL);
    private static final int MAX_HEAD_BYTES = 4 << 20;
    private static final int MAX_DEFLATE_RATIO = 1032;

    private final InputStream in;
    private byte[] line = new byte[256];
    private int position;

    private MemberReader(InputStream in) {
        this.in = in;
    }

    static HttpResponse read(ByteString member) throws IOException {
        try (InputStream in = open(member)) {
            HttpResponse response = new MemberReader(in).record((long) member.size() * MAX_DEFLATE_RATIO);
            // Reading to the end is what checks the gzip checksum.
            if (in.readNBytes(5).length != 4) {
                throw new IOException("the record does not end where its length says");
            }
            return response;
        }
    }

    private static InputStream open(ByteString member) throws IOException {
        Optional<byte[]> whole = LibdeflateCodec.unpack(member);
        return whole.isPresent()
                ? new Unpacked(whole.get())
                : new BufferedInputStream(new GZIPInputStream(member.newInput(), 8192), 2048);
    }

    private HttpResponse record(long largestPossible) throws IOException {
        if (!line().startsWith("WARC/")) {
            throw new IOException("not a WARC record");
        }
        HttpHeaders warc = headers();
        String type = warc.first("WARC-Type").orElse("");
        Integer length = Ints.tryParse(warc.first("Content-Length").orElse(""));
        if (length == null || length > largestPossible || !(type.equals("response") || type.equals("revisit"))) {
            throw new IOException("not a response or revisit record");
        }
        if (length == 0) {
            return HttpResponse.of(304, HttpHeaders.NONE, ByteString.EMPTY);
        }
        int blockStart = position;
        Matcher status = STATUS_LINE.matcher(line());
        HttpHeaders http = headers();
        int payloadLength = length - (position - blockStart);
        if (!status.matches() || payloadLength < 0) {
            throw new IOException("the record holds no HTTP response");
        }
        return new HttpResponse(
                status.group(1),
                Integer.parseInt(status.group(2)),
                status.group(3),
                http,
                payload(payloadLength),
                warc.first("WARC-Truncated").isPresent(),
                warc.all("WARC-Protocol"));
    }

    private ByteString payload(int length) throws IOException {
        ByteString payload;
        if (in instanceof Unpacked whole) {
            payload = whole.slice(length);
        } else {
            byte[] bytes = new byte[length];
            payload = UnsafeByteOperations.unsafeWrap(bytes, 0, in.readNBytes(bytes, 0, length));
        }
        if (payload.size() < length) {
            throw new EOFException("the record is cut short");
        }
        return payload;
    }

    private HttpHeaders headers() throws IOException {
        List<HttpHeaders.Field> fields = new ArrayList<>();
        for (String text = line(); !text.isEmpty(); text = line()) {
            int colon = text.indexOf(':');
            if (colon < 0) {
                throw new IOException("a header has no colon");
            }
            fields.add(new HttpHeaders.Field(
                    text.substring(0, colon), text.substring(colon + 1).strip()));
        }
        return new HttpHeaders(fields);
    }

    private String line() throws IOException {
        int length = 0;
        for (int b = in.read(); b != '\n'; b = in.read()) {
            if (b < 0 || position + length > MAX_HEAD_BYTES) {
                throw new EOFException("the headers do not end");
            }
            if (length == line.length) {
                line = Arrays.copyOf(line, 2 * length);
            }
            line[length++] = (byte) b;
        }
        position += length + 1;
        return new String(line, 0, length > 0 && line[length - 1] == '\r' ? length - 1 : length, ISO_8859_1);
    }

    /** A record that lies in one array, so that its headers need no lock for each byte and its payload no copy. */
    private static final class Unpacked extends InputStream {
        private final byte[] record;
        private int at;

        Unpacked(byte[] record) {
            this.record = record;
        }

        @Override
        public int read() {
            return at < record.length ? record[at++] & 0xff : -1;
        }

        @Override
        public int read(byte[] into, int offset, int length) {
            ByteString next = slice(length);
            next.copyTo(ByteBuffer.wrap(into, offset, length));
            return next.isEmpty() && length > 0 ? -1 : next.size();
        }

        ByteString slice(int most) {
            ByteString next = UnsafeByteOperations.unsafeWrap(record, at, Math.min(most, record.length - at));
            at += next.size();
            return next;
        }
    }
}
