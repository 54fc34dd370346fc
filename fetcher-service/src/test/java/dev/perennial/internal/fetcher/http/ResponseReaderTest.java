package dev.perennial.internal.fetcher.http;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.protobuf.ByteString;
import dev.perennial.internal.content.ContentCodings;
import io.netty.buffer.Unpooled;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.net.ProtocolException;
import java.util.List;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ResponseReaderTest {
    private static final String CHUNKED = "HTTP/1.1 200 OK\r\nTransfer-Encoding: chunked\r\n";

    @ParameterizedTest
    @ValueSource(
            strings = {
                "HTTP/1.1 200 OK\r\nA: b c\r\nContent-Length: 5\r\n\r\nhello",
                "\r\nhttp/1.1  200\nA:b c \nContent-Length: 5, 5\n\nhello",
                "HTTP/1.1 200 OK\r\nno colon\r\nbad name: x\r\n: x\r\nA : b\r\n\tc\r\nContent-Length: 5\r\n\r\nhello",
                "HTTP/1.1 100 Continue\r\n\r\nHTTP/1.1 103 Hints\r\nA: x\r\n\r\n" + CHUNKED
                        + "A: b c\r\n\r\n5\nhello\n0\n\n",
                CHUNKED + "A: b c\r\nContent-Length: 99\r\n\r\n2;x=y\r\nhe\r\n003 \r\nllo\r\n0\r\nA: trailer\r\n\r\n"
            })
    void readsWhatBrowsersReadHoweverItIsSplit(String wire) throws ProtocolException {
        for (int piece = 1; piece <= wire.length(); piece++) {
            ResponseReader reader = new ResponseReader(status -> 5);
            assertThat(feed(reader, wire, piece)).isTrue();
            assertThat(reader.response(List.of()).status()).isEqualTo(200);
            assertThat(reader.response(List.of()).headers().all("a")).containsExactly("b c");
            assertThat(reader.response(List.of()).payload().toStringUtf8()).isEqualTo("hello");
            assertThat(reader.response(List.of()).truncated()).isFalse();
            assertThat(reader.isReusable()).isTrue();
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "HTTP/1.1 200 OK\r\nContent-Length: 99999999999\r\n\r\nhello!",
                "HTTP/1.1 200 OK\r\nContent-Length: many\r\n\r\nhello!",
                CHUNKED + "\r\n5\r\nhello\r\n1\r\n!"
            })
    void cutsABodyPastTheLimit(String wire) throws ProtocolException {
        ResponseReader reader = new ResponseReader(status -> 5);
        assertThat(feed(reader, wire, 3)).isTrue();
        assertThat(reader.response(List.of()).payload().toStringUtf8()).isEqualTo("hello");
        assertThat(reader.response(List.of()).truncated()).isTrue();
        assertThat(reader.isReusable()).isFalse();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "HTTP/1.0 200 OK\r\nContent-Length: 0\r\n\r\n",
                "HTTP/1.1 200 OK\r\nConnection: Close\r\nContent-Length: 0\r\n\r\n",
                "HTTP/1.1 304 Not Modified\r\n\r\nbut a body"
            })
    void knowsWhenTheConnectionIsSpent(String wire) throws ProtocolException {
        ResponseReader reader = new ResponseReader(status -> 5);
        assertThat(feed(reader, wire, 1000)).isTrue();
        assertThat(reader.isReusable()).isFalse();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "SSH-2.0-OpenSSH\r\n",
                "HTTP/1.1 200 OK\r\nContent-Length: 1\r\nContent-Length: 2\r\n\r\nab",
                CHUNKED + "\r\n<html>\r\n",
                CHUNKED + "\r\n2\r\nab\r\n",
                "HTTP/1.1 200 OK\r\nA: b\r\n"
            })
    void refusesWhatHasNoSureMeaning(String wire) {
        ResponseReader reader = new ResponseReader(status -> 5);
        assertThatThrownBy(() -> {
                    assertThat(feed(reader, wire, 1000)).isFalse();
                    reader.endOfInput();
                })
                .isInstanceOf(ProtocolException.class);
    }

    @ParameterizedTest
    @ValueSource(ints = {3, 5_000})
    void aWholeGzipStreamOutranksTheLengthOfTheUncompressedBody(int length) throws IOException {
        ResponseReader reader = new ResponseReader(status -> 1 << 20);

        if (!feed(reader, gzipUnderPlainLength(length), 4096)) {
            reader.endOfInput();
        }

        assertThat(reader.response(List.of()).decoded())
                .isEqualTo(new ContentCodings.Decoded(ByteString.copyFromUtf8("a".repeat(length)), true));
        assertThat(reader.isReusable()).isFalse();
    }

    @Test
    void aGzipStreamThatIsCutShortDoesNot() throws IOException {
        String whole = gzipUnderPlainLength(5_000);
        for (String wire : List.of(
                whole.substring(0, whole.length() - 12),
                whole.substring(0, whole.indexOf("\r\n\r\n") + 4) + "not gzip")) {
            ResponseReader reader = new ResponseReader(status -> 1 << 20);
            feed(reader, wire, 4096);
            assertThatThrownBy(reader::endOfInput).hasMessageContaining("closed after");
        }
    }

    private static String gzipUnderPlainLength(int length) throws IOException {
        ByteArrayOutputStream packed = new ByteArrayOutputStream();
        try (OutputStream out = new GZIPOutputStream(packed)) {
            out.write("a".repeat(length).getBytes(ISO_8859_1));
        }
        return "HTTP/1.1 200 OK\r\nContent-Encoding: gzip\r\nContent-Length: " + length + "\r\n\r\n"
                + packed.toString(ISO_8859_1);
    }

    @Test
    void headersAreGenerousButBounded() throws ProtocolException {
        String head = "HTTP/1.1 204 \r\nA: " + "x".repeat(200_000) + "\r\n";
        assertThat(feed(new ResponseReader(status -> 5), head + "\r\n", 4096)).isTrue();
        for (String endless : List.of(head + head, head + "a:\n".repeat(1000), "HTTP/1.1 100 \n\n".repeat(20_000))) {
            assertThatThrownBy(() -> feed(new ResponseReader(status -> 5), endless, 4096))
                    .hasMessageContaining("headers");
        }
    }

    @Test
    void tinyChunksCostNoMoreThanTheirBytes() throws ProtocolException {
        ResponseReader reader = new ResponseReader(status -> 1 << 20);
        feed(reader, CHUNKED + "\r\n" + "1\r\nx\r\n".repeat(300_000), 4096);
        assertThat(reader.response(List.of()).payload().size()).isEqualTo(300_000);
        assertThat(reader.bytesHeld()).isLessThan(450_000);
    }

    private static boolean feed(ResponseReader reader, String wire, int piece) throws ProtocolException {
        byte[] bytes = wire.getBytes(ISO_8859_1);
        boolean done = false;
        for (int at = 0; at < bytes.length && !done; at += piece) {
            done = reader.read(Unpooled.wrappedBuffer(bytes, at, Math.min(piece, bytes.length - at)));
        }
        return done;
    }
}
