package dev.perennial.internal.archive.warc;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.protobuf.ByteString;
import dev.perennial.internal.proto.Exchange;
import dev.perennial.internal.proto.StoredResponse;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.zip.GZIPInputStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.netpreserve.jwarc.WarcReader;
import org.netpreserve.jwarc.WarcRevisit;

class WarcRecordsTest {
    private static final String URL = "http://example.org/a?b=c";
    private static final long TIME = Instant.parse("2024-01-02T03:04:05Z").toEpochMilli();
    private static final ByteString PAGE = ByteString.copyFromUtf8("<p>hello</p>".repeat(2000));
    private static final HttpResponse CHUNKED = HttpResponse.of(
            200, HttpHeaders.of("Content-Type", "Text/HTML; a=b", "transfer-encoding", "chunked"), PAGE);

    private final WarcRecords records = new WarcRecords(new SplittableRandom(1));

    @Test
    void everyKindOfRecordPassesJwarcsValidator(@TempDir Path directory) throws Exception {
        Exchange first = response(CHUNKED);
        HttpHeaders odd = HttpHeaders.of("Content-Length", "99999999", "ETag", "\"caf\u00c3\u00a9\"", "X", "a\r\nb\0");
        List<Exchange> exchanges = List.of(
                first,
                response(new HttpResponse("HTTP/1.0", 200, "OK", odd, PAGE, true)),
                records.identical(http(CHUNKED), URL, stored(first)),
                records.notModified(
                        http(HttpResponse.of(304, HttpHeaders.NONE, ByteString.EMPTY)), URL, stored(first)));
        ByteString file = ByteString.EMPTY;
        for (Exchange exchange : exchanges) {
            file = file.concat(exchange.getResponseMember()).concat(exchange.getRequestMember());
        }
        Path warc = Files.write(directory.resolve("a.warc.gz"), file.toByteArray());
        String jwarc = Path.of(WarcReader.class
                        .getProtectionDomain()
                        .getCodeSource()
                        .getLocation()
                        .toURI())
                .toString();
        String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
        Process validator = new ProcessBuilder(java, "-jar", jwarc, "validate", "-v", warc.toString())
                .redirectErrorStream(true)
                .start();
        String report = new String(validator.getInputStream().readAllBytes(), UTF_8);
        assertThat(validator.waitFor()).as(report).isZero();
        assertThat(report).contains("payload digest pass", "block digest pass");
    }

    @Test
    void headersAgreeWithTheStoredBody() throws IOException {
        HttpResponse unchunked = WarcRecords.read(response(CHUNKED).getResponseMember());
        assertThat(unchunked.headers().first("Transfer-Encoding")).isEmpty();
        assertThat(unchunked.headers().all("Content-Length")).containsExactly("24000");

        HttpResponse cut = WarcRecords.read(
                response(new HttpResponse("HTTP/1.1", 200, "OK", HttpHeaders.of("Content-Length", "50000"), PAGE, true))
                        .getResponseMember());
        assertThat(cut.truncated()).isTrue();
        assertThat(cut.headers())
                .isEqualTo(HttpHeaders.of("X-Crawler-Content-Length", "50000", "Content-Length", "24000"));
    }

    @Test
    void a304NamesTheOriginalAndCostsLittle() throws IOException {
        Exchange first = response(CHUNKED);
        StoredResponse original =
                stored(first).toBuilder().setTargetUrl(URL + "&moved").build();
        Exchange revisit =
                records.notModified(http(HttpResponse.of(304, HttpHeaders.NONE, ByteString.EMPTY)), URL, original);

        assertThat(revisit.getRequestMember().size()).isZero();
        assertThat(revisit.getResponseMember().size()).isLessThan(450);
        try (WarcReader reader = new WarcReader(revisit.getResponseMember().newInput())) {
            WarcRevisit record = (WarcRevisit) reader.next().orElseThrow();
            assertThat(record.profile()).isEqualTo(WarcRevisit.SERVER_NOT_MODIFIED_1_1);
            assertThat(record.refersToTargetURI().orElseThrow()).hasToString(URL + "&moved");
            assertThat(record.headers().first("WARC-Refers-To-Date")).contains("2024-01-02T03:04:05.000Z");
            assertThat(text(first.getResponseMember()))
                    .contains("WARC-Record-ID: <" + record.refersTo().orElseThrow() + ">");
            assertThat(record.payloadDigest().orElseThrow().bytes())
                    .isEqualTo(WarcRecords.digest(PAGE).toByteArray());
            assertThat(record.body().size()).isZero();
        }
    }

    @Test
    void anIdenticalPayloadLeavesOnlyItsHeaders() throws IOException {
        Exchange revisit = records.identical(http(CHUNKED), URL, stored(response(CHUNKED)));
        HttpResponse read = WarcRecords.read(revisit.getResponseMember());
        assertThat(read.mediaType()).isEqualTo("text/html");
        assertThat(read.payload().size()).isZero();
        assertThat(revisit.getResponseMember().size()).isLessThan(600);
    }

    @Test
    void credentialsStayOutOfTheRequestRecord() throws IOException {
        Exchange exchange = response(CHUNKED);
        assertThat(text(exchange.getRequestMember()))
                .contains("GET /a?b=c HTTP/1.1\r\nHost: example.org\r\n\r\n")
                .contains("WARC-Concurrent-To: "
                        + WarcRecords.idText(exchange.getCapture().getRecordId()))
                .doesNotContain("secret");
    }

    @Property(tries = 30, seed = "1")
    void readsBackWhatItWrote(@ForAll @IntRange(max = 400_000) int size, @ForAll boolean packed) throws IOException {
        byte[] payload = new byte[size];
        new SplittableRandom(size).nextBytes(payload);
        HttpHeaders headers = HttpHeaders.of(
                "Content-Type", packed ? "image/png" : "text/plain", "etag", "\u00ff", "Content-Length", "" + size);
        HttpResponse response = new HttpResponse("HTTP/1.1", 200, "OK", headers, ByteString.copyFrom(payload), false);
        assertThat(WarcRecords.read(response(response).getResponseMember())).isEqualTo(response);
    }

    @Test
    void aDamagedMemberIsRefused() {
        ByteString member = response(CHUNKED).getResponseMember();
        byte[] flipped = member.toByteArray();
        flipped[flipped.length - 6] ^= 1;
        assertThatThrownBy(() -> WarcRecords.read(ByteString.copyFrom(flipped))).isInstanceOf(IOException.class);
        assertThatThrownBy(() -> WarcRecords.read(member.substring(0, member.size() - 20)))
                .isInstanceOf(IOException.class);
    }

    @ParameterizedTest
    @ValueSource(ints = {0, LibdeflateCodec.MAX_RECORD_BYTES - 4096, LibdeflateCodec.MAX_RECORD_BYTES})
    void recordsOnBothSidesOfTheNativeLimitReadBackAndAreOrdinaryGzip(int size) throws IOException {
        byte[] payload = new byte[size];
        new Random(size).nextBytes(payload);
        Arrays.fill(payload, 0, size / 2, (byte) 'a');
        ByteString member = response(HttpResponse.of(200, HttpHeaders.NONE, ByteString.copyFrom(payload)))
                .getResponseMember();

        assertThat(WarcRecords.read(member).payload().toByteArray()).isEqualTo(payload);
        assertThat(text(member)).startsWith("WARC/1.1\r\n").endsWith("\r\n\r\n");
        assertThat(member.size()).isLessThan(size / 2 + 8192);
    }

    private Exchange response(HttpResponse response) {
        return records.response(http(response), WarcRecords.digest(response.payload()));
    }

    private static HttpExchange http(HttpResponse response) {
        HttpHeaders sent = HttpHeaders.of("Host", "example.org", "cookie", "secret", "Authorization", "secret");
        return new HttpExchange(URL, "/a?b=c", TIME, "192.0.2.1", sent, response);
    }

    private static StoredResponse stored(Exchange exchange) {
        return StoredResponse.newBuilder()
                .setRecordId(exchange.getCapture().getRecordId())
                .setDateMs(exchange.getCapture().getDateMs())
                .setPayloadDigest(exchange.getCapture().getPayloadDigest())
                .build();
    }

    private static String text(ByteString member) throws IOException {
        try (InputStream in = new GZIPInputStream(member.newInput())) {
            return new String(in.readAllBytes(), ISO_8859_1);
        }
    }
}
