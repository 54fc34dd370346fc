package dev.perennial.internal.archive.warc;

import static dev.perennial.internal.archive.warc.HttpBlocks.field;
import static java.nio.charset.StandardCharsets.ISO_8859_1;

import com.google.common.io.BaseEncoding;
import com.google.protobuf.ByteString;
import com.google.protobuf.UnsafeByteOperations;
import dev.perennial.internal.content.ContentCodings;
import dev.perennial.internal.core.format.Timestamps;
import dev.perennial.internal.proto.Capture;
import dev.perennial.internal.proto.Exchange;
import dev.perennial.internal.proto.RecordKind;
import dev.perennial.internal.proto.StoredResponse;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.List;
import java.util.UUID;
import java.util.random.RandomGenerator;
import java.util.regex.Pattern;

/**
 * Makes WARC 1.1 records as finished gzip members, so that a body is compressed once on its way to the archive. Not for
 * use by several threads at once.
 */
public final class WarcRecords {
    private static final String PROFILES = "http://netpreserve.org/warc/1.1/revisit/";
    private static final ByteString END_OF_RECORD = ByteString.copyFromUtf8("\r\n\r\n");
    private static final Pattern PACKED_MEDIA =
            Pattern.compile("image/(jpeg|png|gif|webp|avif)|video/.*|audio/mpeg|font/woff2?|application/(x-)?g?zip");
    private static final int SMALL_PAYLOAD = 8 << 10;

    private final RandomGenerator random;

    /** Draws record ids from the generator. */
    public WarcRecords(RandomGenerator random) {
        this.random = random;
    }

    /** A response record and its request record. The digest is {@link #digest} of the payload. */
    public Exchange response(HttpExchange http, ByteString payloadDigest) {
        HttpResponse response = http.response();
        ByteString id = newId();
        StringBuilder head = head("response", id, http);
        field(head, "WARC-Payload-Digest", digestText(payloadDigest));
        if (response.truncated()) {
            field(head, "WARC-Truncated", "length");
        }
        ByteString member =
                member(head, "response", HttpBlocks.responseHead(response), response.payload(), isPacked(response));

        StringBuilder requestHead = head("request", newId(), http);
        field(requestHead, "WARC-Concurrent-To", idText(id));
        return Exchange.newBuilder()
                .setCapture(capture(http, RecordKind.RECORD_KIND_RESPONSE, id, payloadDigest))
                .setResponseMember(member)
                .setRequestMember(member(requestHead, "request", HttpBlocks.request(http), ByteString.EMPTY, false))
                .build();
    }

    /**
     * A revisit record for a payload that the archive already holds. It keeps the new HTTP headers.
     *
     * @param pageUrl the original's URL, unless it names another
     */
    public Exchange identical(HttpExchange http, String pageUrl, StoredResponse original) {
        ByteString id = newId();
        StringBuilder head = revisitHead("identical-payload-digest", id, http, pageUrl, original);
        return Exchange.newBuilder()
                .setCapture(capture(http, RecordKind.RECORD_KIND_REVISIT_IDENTICAL, id, original.getPayloadDigest()))
                .setResponseMember(
                        member(head, "response", HttpBlocks.responseHead(http.response()), ByteString.EMPTY, false))
                .build();
    }

    /** A revisit record for a 304. Its block is empty, because replay tools take any 3xx there for a redirect. */
    public Exchange notModified(HttpExchange http, String pageUrl, StoredResponse original) {
        ByteString id = newId();
        StringBuilder head = revisitHead("server-not-modified", id, http, pageUrl, original);
        head.append("Content-Length: 0\r\n\r\n");
        return Exchange.newBuilder()
                .setCapture(capture(http, RecordKind.RECORD_KIND_REVISIT_NOT_MODIFIED, id, original.getPayloadDigest()))
                .setResponseMember(GzipMember.compressed(List.of(bytes(head), END_OF_RECORD)))
                .build();
    }

    /**
     * Reads the response back out of a response or revisit member. A revisit has no payload.
     *
     * @throws IOException if the member is damaged or holds another kind of record
     */
    public static HttpResponse read(ByteString member) throws IOException {
        return MemberReader.read(member);
    }

    /** The SHA-1 of a payload. */
    public static ByteString digest(ByteString payload) {
        return digest(ByteString.EMPTY, payload);
    }

    private static ByteString digest(ByteString first, ByteString second) {
        try {
            MessageDigest sha1 = MessageDigest.getInstance("SHA-1");
            ByteSlices.forEach(first, sha1::update);
            ByteSlices.forEach(second, sha1::update);
            return UnsafeByteOperations.unsafeWrap(sha1.digest());
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException("every JDK has SHA-1", e);
        }
    }

    /** A digest as WARC headers and CDX indexes give it. */
    public static String digestText(ByteString sha1) {
        return "sha1:" + BaseEncoding.base32().encode(sha1.toByteArray());
    }

    /** A record id as WARC headers give it, in angle brackets. */
    public static String idText(ByteString id) {
        ByteBuffer bytes = id.asReadOnlyByteBuffer();
        return "<urn:uuid:" + new UUID(bytes.getLong(), bytes.getLong()) + ">";
    }

    /** A version 4 UUID. */
    private ByteString newId() {
        return UnsafeByteOperations.unsafeWrap(ByteBuffer.allocate(16)
                .putLong((random.nextLong() & ~0xf000L) | 0x4000L)
                .putLong((random.nextLong() >>> 2) | Long.MIN_VALUE)
                .array());
    }

    private static StringBuilder head(String type, ByteString id, HttpExchange http) {
        StringBuilder head = new StringBuilder(768).append("WARC/1.1\r\n");
        field(head, "WARC-Type", type);
        field(head, "WARC-Record-ID", idText(id));
        field(head, "WARC-Date", Timestamps.text(http.timeMs()));
        field(head, "WARC-Target-URI", http.url());
        if (!http.address().isEmpty()) {
            field(head, "WARC-IP-Address", http.address());
        }
        http.response().protocols().forEach(protocol -> field(head, "WARC-Protocol", protocol));
        return head;
    }

    private static StringBuilder revisitHead(
            String profile, ByteString id, HttpExchange http, String pageUrl, StoredResponse original) {
        StringBuilder head = head("revisit", id, http);
        field(head, "WARC-Profile", PROFILES + profile);
        field(head, "WARC-Refers-To", idText(original.getRecordId()));
        field(head, "WARC-Refers-To-Target-URI", original.getTargetUrl().isEmpty() ? pageUrl : original.getTargetUrl());
        field(head, "WARC-Refers-To-Date", Timestamps.text(original.getDateMs()));
        field(head, "WARC-Payload-Digest", digestText(original.getPayloadDigest()));
        return head;
    }

    private static ByteString member(
            StringBuilder head, String messageType, ByteString httpHead, ByteString payload, boolean packed) {
        field(head, "WARC-Block-Digest", digestText(digest(httpHead, payload)));
        field(head, "Content-Type", "application/http;msgtype=" + messageType);
        head.append("Content-Length: ").append(httpHead.size() + payload.size()).append("\r\n\r\n");
        List<ByteString> parts = List.of(bytes(head), httpHead, payload, END_OF_RECORD);
        return packed ? GzipMember.stored(parts) : GzipMember.compressed(parts);
    }

    /** Compressing what is compressed already costs the most time and saves nothing. */
    private static boolean isPacked(HttpResponse response) {
        return response.payload().size() > SMALL_PAYLOAD
                && (ContentCodings.isCoded(response.contentEncoding())
                        || PACKED_MEDIA.matcher(response.mediaType()).matches());
    }

    private static Capture capture(HttpExchange http, RecordKind kind, ByteString id, ByteString payloadDigest) {
        return Capture.newBuilder()
                .setUrl(http.url())
                .setDateMs(http.timeMs())
                .setKind(kind)
                .setHttpStatus(http.response().status())
                .setMediaType(http.response().mediaType())
                .setRecordId(id)
                .setPayloadDigest(payloadDigest)
                .build();
    }

    private static ByteString bytes(StringBuilder head) {
        return ByteString.copyFrom(head.toString(), ISO_8859_1);
    }
}
