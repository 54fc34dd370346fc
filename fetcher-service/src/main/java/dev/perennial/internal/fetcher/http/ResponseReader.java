package dev.perennial.internal.fetcher.http;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import com.google.common.base.CharMatcher;
import com.google.common.base.Splitter;
import com.google.common.primitives.Longs;
import dev.perennial.internal.archive.warc.HttpHeaders;
import dev.perennial.internal.archive.warc.HttpResponse;
import dev.perennial.internal.content.ContentCodings;
import dev.perennial.internal.core.text.PrintableText;
import io.netty.buffer.ByteBuf;
import io.netty.handler.codec.http.HttpResponseStatus;
import java.net.ProtocolException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.IntUnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Reads one HTTP/1.x response (RFC 9112) from the bytes as they arrive, or takes the head and the data of an HTTP/2 stream. Netty's decoder guards servers against request
 * smuggling, and so refuses responses that browsers show. This one accepts bare line feeds, folded lines and junk among
 * the headers, and keeps the headers as they were sent.
 */
final class ResponseReader {
    static final int MAX_HEAD_BYTES = 256 << 10;

    private static final int MAX_FIELDS = 1000;
    private static final Pattern STATUS_LINE =
            Pattern.compile("(?is)\\s*+(HTTP/\\d(?:\\.\\d)?) ++([1-9]\\d\\d)(?!\\d) ?(.*)");
    private static final Pattern CHUNK_LINE = Pattern.compile("(?s)\\s*+(\\p{XDigit}{1,15}+)\\s*+(;.*)?");
    private static final CharMatcher BLANK = CharMatcher.anyOf(" \t\r\n");
    private static final CharMatcher LINE_ENDS = CharMatcher.anyOf("\r\n\0");
    private static final CharMatcher NAME = CharMatcher.inRange('!', '~');
    private static final Splitter LIST = Splitter.on(',').trimResults();

    private enum State {
        STATUS,
        HEADERS,
        SIZED,
        UNTIL_CLOSE,
        CHUNK_SIZE,
        CHUNK,
        TRAILERS,
        DONE
    }

    private final IntUnaryOperator bodyLimitOfStatus;
    private final StringBuilder line = new StringBuilder();
    private final List<HttpHeaders.Field> fields = new ArrayList<>();
    private final BodyBuffer body = new BodyBuffer();
    private State state = State.STATUS;
    private int headBytes;
    private int headerLines;
    private String version = "";
    private int status;
    private String reason = "";
    private long remaining;
    private boolean isSized;
    private boolean truncated;
    private boolean reusable;

    ResponseReader(IntUnaryOperator bodyLimitOfStatus) {
        this.bodyLimitOfStatus = bodyLimitOfStatus;
    }

    /** Returns whether the response is complete, or has reached the body limit. */
    boolean read(ByteBuf bytes) throws ProtocolException {
        while (state != State.DONE && bytes.isReadable()) {
            if (state == State.SIZED || state == State.UNTIL_CLOSE || state == State.CHUNK) {
                readBody(bytes);
            } else {
                readLine(bytes);
            }
        }
        reusable &= !bytes.isReadable();
        if (bytes.isReadable()
                && isSized
                && !truncated
                && ContentCodings.isCoded(response(List.of()).contentEncoding())
                && !hasWholeCoding()) {
            // Content-Length is that of a body so short that its coding made it longer.
            remaining = bytes.readableBytes();
            while (!truncated && bytes.isReadable()) {
                readBody(bytes);
            }
        }
        return state == State.DONE;
    }

    /** The head of an HTTP/2 stream, whose data then goes to {@link #read}. */
    void startStream(int streamStatus, List<HttpHeaders.Field> streamFields) throws ProtocolException {
        if (streamFields.size() > MAX_FIELDS) {
            throw new ProtocolException("more than " + MAX_FIELDS + " headers");
        }
        version = "HTTP/1.1";
        status = streamStatus;
        reason = HttpResponseStatus.valueOf(status).reasonPhrase();
        for (HttpHeaders.Field field : streamFields) {
            headBytes += field.name().length() + field.value().length();
            if (!field.name().isEmpty()
                    && NAME.matchesAllOf(field.name())
                    && !field.name().contains(":")) {
                // A value may go back in a request of HTTP/1.1, where it must not start a line.
                fields.add(
                        new HttpHeaders.Field(field.name(), BLANK.trimFrom(LINE_ENDS.replaceFrom(field.value(), ' '))));
            }
        }
        remaining = Long.MAX_VALUE;
        reusable = true;
        state = State.UNTIL_CLOSE;
    }

    /** Throws unless the stream leaves a response worth having. */
    void endOfStream() throws ProtocolException {
        boolean isShort = values("Content-Length").stream()
                .map(Longs::tryParse)
                .anyMatch(length -> length != null && length > body.size());
        if (isShort && status / 100 == 2 && status != 204 && !hasWholeCoding()) {
            throw new ProtocolException("the stream ended after " + body.size() + " bytes of the body");
        }
        state = State.DONE;
    }

    /**
     * Ends a response that stopped early by its framing, if its content coding shows that it is whole. Some servers give the
     * length that the body had before it was compressed.
     */
    boolean endIfWhole() {
        if (state == State.DONE || !hasWholeCoding()) {
            return false;
        }
        reusable = false;
        state = State.DONE;
        return true;
    }

    private boolean hasWholeCoding() {
        HttpResponse response = response(List.of());
        ContentCodings.Decoded decoded = response.decoded();
        return decoded.complete() && !decoded.bytes().equals(response.payload());
    }

    /** The server has closed the connection. Throws unless that leaves a response worth having. */
    void endOfInput() throws ProtocolException {
        reusable = false;
        if (state == State.STATUS || state == State.HEADERS) {
            throw new ProtocolException("the connection closed without a response");
        }
        if (state != State.UNTIL_CLOSE && state != State.TRAILERS && !endIfWhole()) {
            // Half a page must never pass for a version. Of any other response, the head is what counts.
            if (status / 100 == 2) {
                throw new ProtocolException("the connection closed after " + body.size() + " bytes of the body");
            }
            truncated = true;
        }
    }

    HttpResponse response(List<String> protocols) {
        return new HttpResponse(version, status, reason, new HttpHeaders(fields), body.bytes(), truncated, protocols);
    }

    boolean hasStatus() {
        return status != 0;
    }

    /** Whether the connection can carry another request. */
    boolean isReusable() {
        return reusable && !truncated;
    }

    long bytesHeld() {
        return (long) headBytes + line.length() + body.capacity();
    }

    private void readBody(ByteBuf bytes) {
        int bytesAllowed = bodyLimitOfStatus.applyAsInt(status) - body.size();
        if (bytesAllowed == 0) {
            truncated = true;
            state = State.DONE;
            return;
        }
        int count = (int) Math.min(Math.min(bytes.readableBytes(), bytesAllowed), remaining);
        body.add(bytes, count, state == State.SIZED ? Math.min(remaining, bytesAllowed) : bytesAllowed);
        remaining -= count;
        if (remaining == 0) {
            state = state == State.CHUNK ? State.CHUNK_SIZE : State.DONE;
        }
    }

    private void readLine(ByteBuf bytes) throws ProtocolException {
        int before = bytes.bytesBefore((byte) '\n');
        line.append(bytes.readCharSequence(before < 0 ? bytes.readableBytes() : before + 1, ISO_8859_1));
        if (headBytes + line.length() > MAX_HEAD_BYTES) {
            throw new ProtocolException("the headers are longer than " + (MAX_HEAD_BYTES >> 10) + " KiB");
        }
        if (before < 0) {
            return;
        }
        headBytes += state == State.CHUNK_SIZE ? 0 : line.length();
        boolean empty = line.length() == 1 || (line.length() == 2 && line.charAt(0) == '\r');
        String text = BLANK.trimTrailingFrom(line);
        line.setLength(0);
        if (empty && state == State.HEADERS) {
            endHead();
        } else if (empty) {
            state = state == State.TRAILERS ? State.DONE : state;
        } else if (state == State.STATUS) {
            statusLine(text);
        } else if (state == State.HEADERS) {
            headerLine(text);
        } else if (state == State.CHUNK_SIZE) {
            chunkLine(text);
        }
    }

    private void statusLine(String text) throws ProtocolException {
        Matcher parts = STATUS_LINE.matcher(text);
        if (!parts.matches()) {
            throw new ProtocolException("not an HTTP response: " + PrintableText.of(text, 40));
        }
        version = parts.group(1).equalsIgnoreCase("HTTP/1.0") ? "HTTP/1.0" : "HTTP/1.1";
        status = Integer.parseInt(parts.group(2));
        reason = parts.group(3);
        state = State.HEADERS;
    }

    private void headerLine(String text) throws ProtocolException {
        int colon = text.indexOf(':');
        if (text.startsWith(" ") || text.startsWith("\t")) {
            if (!fields.isEmpty()) {
                HttpHeaders.Field folded = fields.remove(fields.size() - 1);
                fields.add(new HttpHeaders.Field(
                        folded.name(), BLANK.trimFrom(folded.value() + " " + BLANK.trimFrom(text))));
            }
        } else if (colon > 0) {
            String name = BLANK.trimFrom(text.substring(0, colon));
            if (!name.isEmpty() && NAME.matchesAllOf(name)) {
                fields.add(new HttpHeaders.Field(name, BLANK.trimFrom(text.substring(colon + 1))));
            }
        }
        if (++headerLines > MAX_FIELDS) {
            throw new ProtocolException("more than " + MAX_FIELDS + " headers");
        }
    }

    /** RFC 9112, section 6.3. */
    private void endHead() throws ProtocolException {
        if (status < 200) {
            fields.clear();
            state = State.STATUS;
            return;
        }
        List<String> connection = values("Connection");
        reusable = version.equals("HTTP/1.1") ? !connection.contains("close") : connection.contains("keep-alive");
        Set<String> lengths = new HashSet<>(values("Content-Length"));
        Long length =
                lengths.isEmpty() ? null : Longs.tryParse(lengths.iterator().next());
        if (status == 204 || status == 304) {
            state = State.DONE;
        } else if (values("Transfer-Encoding").contains("chunked")) {
            state = State.CHUNK_SIZE;
        } else if (lengths.size() > 1) {
            throw new ProtocolException("Content-Length headers that disagree");
        } else if (length != null && length >= 0) {
            remaining = length;
            isSized = length > 0;
            state = length == 0 ? State.DONE : State.SIZED;
        } else {
            remaining = Long.MAX_VALUE;
            reusable = false;
            state = State.UNTIL_CLOSE;
        }
    }

    private void chunkLine(String text) throws ProtocolException {
        Matcher size = CHUNK_LINE.matcher(text);
        if (!size.matches()) {
            throw new ProtocolException("not the size of a chunk: " + PrintableText.of(text, 40));
        }
        remaining = Long.parseLong(size.group(1), 16);
        state = remaining == 0 ? State.TRAILERS : State.CHUNK;
    }

    private List<String> values(String name) {
        List<String> values = new ArrayList<>();
        for (String header : new HttpHeaders(fields).all(name)) {
            LIST.split(header.toLowerCase(Locale.ROOT)).forEach(values::add);
        }
        return values;
    }
}
