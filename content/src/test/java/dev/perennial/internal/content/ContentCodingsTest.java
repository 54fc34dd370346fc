package dev.perennial.internal.content;

import static org.assertj.core.api.Assertions.assertThat;

import com.github.luben.zstd.Zstd;
import com.github.luben.zstd.ZstdOutputStream;
import com.google.protobuf.ByteString;
import dev.perennial.internal.content.ContentCodings.Decoded;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Collections;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.zip.Deflater;
import java.util.zip.DeflaterOutputStream;
import java.util.zip.GZIPOutputStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ContentCodingsTest {
    private static final ByteString PAGE = ByteString.copyFromUtf8(
            IntStream.range(0, 3000).mapToObj(i -> "<p>line " + i + "</p>\n").collect(Collectors.joining()));
    private static final Decoded WHOLE = new Decoded(PAGE, true);

    @Test
    void undoesEachCoding() throws IOException {
        assertThat(ContentCodings.decode("gzip", gzip(PAGE))).isEqualTo(WHOLE);
        assertThat(ContentCodings.decode(" X-GZip ", gzip(PAGE))).isEqualTo(WHOLE);
        assertThat(ContentCodings.decode("deflate", deflate(PAGE, false))).isEqualTo(WHOLE);
        assertThat(ContentCodings.decode("deflate", deflate(PAGE, true))).isEqualTo(WHOLE);
        assertThat(ContentCodings.decode("zstd", zstd(PAGE))).isEqualTo(WHOLE);
        assertThat(ContentCodings.decode(
                        "br", ByteString.fromHex("1b5702f81da7c19a9b1f53cdc3f606a75ed0caa72c0a8c0534c0d630")))
                .isEqualTo(new Decoded(ByteString.copyFromUtf8("<p>hello</p>".repeat(50)), true));
    }

    @Test
    void undoesStackedCodingsLastFirst() throws IOException {
        assertThat(ContentCodings.decode("deflate, identity,zstd", zstd(deflate(PAGE, true))))
                .isEqualTo(WHOLE);
    }

    @Test
    void undoesOnlyTheLayersThatAreNamed() throws IOException {
        assertThat(ContentCodings.decode("gzip", gzip(gzip(PAGE))).bytes()).isEqualTo(gzip(PAGE));
        assertThat(ContentCodings.decode("", gzip(PAGE)).bytes()).isEqualTo(gzip(PAGE));
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "none", "identity", "UTF-8", "gzip", "deflate", "br", "zstd", "gzip, gzip"})
    void readsPlainTextUnderAnyLabel(String label) {
        assertThat(ContentCodings.decode(label, PAGE)).isEqualTo(WHOLE);
    }

    @Test
    void believesTheBytesOverTheLabel() throws IOException {
        assertThat(ContentCodings.decode("deflate", gzip(PAGE))).isEqualTo(WHOLE);
        assertThat(ContentCodings.decode("gzip", deflate(PAGE, false))).isEqualTo(WHOLE);
        assertThat(ContentCodings.decode("br", zstd(PAGE))).isEqualTo(WHOLE);
    }

    @Test
    void keepsTheBeginningOfACutBody() throws IOException {
        Decoded cut = ContentCodings.decode("gzip", gzip(PAGE).substring(0, 3000));
        assertThat(cut.complete()).isFalse();
        assertThat(cut.bytes().size()).isGreaterThan(10_000);
        assertThat(PAGE.startsWith(cut.bytes())).isTrue();
    }

    @Test
    void toleratesAMissingTrailerAndBytesAfterIt() throws IOException {
        ByteString coded = gzip(PAGE);
        assertThat(ContentCodings.decode("gzip", coded.substring(0, coded.size() - 8)))
                .isEqualTo(WHOLE);
        assertThat(ContentCodings.decode("gzip", coded.concat(ByteString.copyFromUtf8("<!-- 12 ms -->"))))
                .isEqualTo(WHOLE);
    }

    @Test
    void readsAnyNumberOfMembers() throws IOException {
        ByteString empties = ByteString.copyFrom(Collections.nCopies(100_000, gzip(ByteString.EMPTY)));
        assertThat(ContentCodings.decode("gzip", empties.concat(gzip(PAGE)))).isEqualTo(WHOLE);
    }

    @Test
    void stopsABombAtTheLimit() throws IOException {
        ByteString.Output bomb = ByteString.newOutput();
        byte[] zeros = new byte[1 << 20];
        try (OutputStream out = new ZstdOutputStream(bomb, 1)) {
            for (int i = 0; i < 512; i++) {
                out.write(zeros);
            }
        }
        Decoded decoded = ContentCodings.decode("zstd, gzip", gzip(bomb.toByteString()));
        assertThat(decoded.complete()).isFalse();
        assertThat(decoded.bytes().size()).isEqualTo(ContentCodings.MAX_DECODED_BYTES);
    }

    @Test
    void aBodyAtTheLimitIsComplete() throws IOException {
        assertThat(ContentCodings.decode("gzip", gzip(PAGE), PAGE.size())).isEqualTo(WHOLE);
        assertThat(ContentCodings.decode("gzip", gzip(PAGE), PAGE.size() - 1))
                .isEqualTo(new Decoded(PAGE.substring(0, PAGE.size() - 1), false));
    }

    @Property(tries = 200, seed = "1")
    void noBytesBreakTheLimit(@ForAll byte[] noise) {
        for (String magic : List.of("", "1f8b08", "789c", "28b52ffd")) {
            ByteString body = ByteString.fromHex(magic).concat(ByteString.copyFrom(noise));
            for (String label : List.of("gzip", "deflate", "br", "zstd")) {
                assertThat(ContentCodings.decode(label, body, 100).bytes().size())
                        .isLessThanOrEqualTo(Math.max(100, body.size()));
            }
        }
    }

    private static ByteString gzip(ByteString plain) throws IOException {
        ByteString.Output coded = ByteString.newOutput();
        try (OutputStream out = new GZIPOutputStream(coded)) {
            plain.writeTo(out);
        }
        return coded.toByteString();
    }

    private static ByteString deflate(ByteString plain, boolean bare) throws IOException {
        ByteString.Output coded = ByteString.newOutput();
        try (OutputStream out = new DeflaterOutputStream(coded, new Deflater(6, bare))) {
            plain.writeTo(out);
        }
        return coded.toByteString();
    }

    private static ByteString zstd(ByteString plain) {
        return ByteString.copyFrom(Zstd.compress(plain.toByteArray()));
    }
}
