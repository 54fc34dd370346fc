package dev.perennial.internal.archive.warc;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.protobuf.ByteString;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LibdeflateCodecTest {
    private static final ByteString PAGE = ByteString.copyFromUtf8("<p>hello</p>".repeat(2000));

    @Test
    void whereItDoesNotLoadTheJdkReadsItsRecordsAndWritesOnesThatItReads(@TempDir Path empty) throws Exception {
        assertThat(LibdeflateCodec.pack(List.of(PAGE)))
                .as("it loads in this JVM")
                .isPresent();
        Process child = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-XX:TieredStopAtLevel=1",
                        "-Djlibdeflate.library.path=" + empty,
                        "-cp",
                        System.getProperty("java.class.path"),
                        Rewriter.class.getName())
                .start();
        try (OutputStream in = child.getOutputStream()) {
            member(HttpResponse.of(200, HttpHeaders.NONE, PAGE)).writeTo(in);
        }

        ByteString rewritten = ByteString.readFrom(child.getInputStream());
        String errors = new String(child.getErrorStream().readAllBytes(), UTF_8);
        assertThat(child.waitFor()).as(errors).isZero();
        assertThat(rewritten.size()).isLessThan(PAGE.size() / 10);
        assertThat(LibdeflateCodec.unpack(rewritten)).isPresent();
        assertThat(WarcRecords.read(rewritten).payload()).isEqualTo(PAGE);
    }

    private static ByteString member(HttpResponse response) {
        HttpExchange http = new HttpExchange("http://a.test/", "/", 1, "", HttpHeaders.NONE, response);
        return new WarcRecords(new SplittableRandom(1))
                .response(http, WarcRecords.digest(response.payload()))
                .getResponseMember();
    }

    /** Reads a record from standard input, and writes its response as a new one to standard output. */
    static final class Rewriter {
        private Rewriter() {}

        public static void main(String[] args) throws IOException {
            if (LibdeflateCodec.pack(List.of(PAGE)).isPresent()) {
                throw new IllegalStateException("libdeflate has loaded");
            }
            member(WarcRecords.read(ByteString.readFrom(System.in))).writeTo(System.out);
            System.out.flush();
        }
    }
}
