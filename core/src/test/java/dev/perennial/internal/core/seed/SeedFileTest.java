package dev.perennial.internal.core.seed;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.common.collect.Iterators;
import dev.perennial.internal.core.settings.Settings;
import dev.perennial.internal.core.url.UrlCanonicalizer;
import dev.perennial.internal.core.url.UrlConfig;
import dev.perennial.internal.proto.Link;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SeedFileTest {
    private static final UrlCanonicalizer CANONICALIZER = new UrlCanonicalizer(UrlConfig.from(Settings.DEFAULTS));
    private static final List<String> BOTH =
            List.of("https://a.example/caf%C3%A9 1.5 300000", "https://b.example/ 0.0 0");

    @ParameterizedTest
    @ValueSource(
            strings = {
                "url,weight,interval\nhttps://a.example/café,1.5,5m\nb.example,,\n",
                "Interval;Name;Seed URL;Weight\r\n5m;A;https://a.example/café;1,5\r\n;B;b.example;\r\n;;;\r\n",
                "Our sites, spring\n\nurl\tweight\tinterval\nhttps://a.example/café\t1.5\t5m\nb.example",
                "Seeds\nsep=;\nsite;url;weight;interval\nA;https://a.example/café;1.5;5m\nsite;url;weight;interval\nB;b.example",
                "\"note\",\"url\",\"weight\",\"interval\"\n\"two\nlines, \"\"quoted\"\"\",\"https://a.example/café\",1.5,5m\nx,b.example\n",
                "# url, interval, weight\nhttps://a.example/café, 5m, 1.5\n# a comment\nb.example\n",
                "#,url,weight,interval\r1,https://a.example/café,1.5,5m\r2,b.example\r",
                "https://a.example/café,1.5,5m\n\n  b.example  # the shop\n",
                "https://a.example/café\t1.5\t5m\n2,b.example\n",
                "{\"url\":\"https://a.example/café\",\"weight\":1.5,\"interval\":\"5m\",\"tags\":[{\"url\":1}]}\n{\"url\":\"b.example\",\"weight\":null}\n"
            })
    void everyLayoutGivesTheSameSeeds(String file) throws IOException {
        assertThat(read(file.getBytes(UTF_8))).isEqualTo(BOTH);
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE"})
    void everyUnicodeEncodingReadsAlikeWithOrWithoutABom(String charset) throws IOException {
        String file = "url,weight,interval\r\nhttps://a.example/café,1.5,5m\r\nb.example\r\n";
        assertThat(read(file.getBytes(Charset.forName(charset)))).isEqualTo(BOTH);
        assertThat(read(("\uFEFF" + file).getBytes(Charset.forName(charset)))).isEqualTo(BOTH);
    }

    @Test
    void aGzippedFileIsUnzipped() throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (GZIPOutputStream gzip = new GZIPOutputStream(bytes)) {
            gzip.write("b.example\n".getBytes(UTF_8));
        }
        assertThat(read(bytes.toByteArray())).containsExactly("https://b.example/ 0.0 0");
    }

    @Test
    void aLegacyCodePageMattersOnlyInsideAUrl() throws IOException {
        assertThat(read("name,url\nCafé,b.example\nCafé,a.example/café\n".getBytes(Charset.forName("windows-1252"))))
                .satisfiesExactly(
                        good -> assertThat(good).startsWith("https://b.example/"),
                        bad -> assertThat(bad).startsWith("3: ").endsWith("save it as UTF-8"));
    }

    @Test
    void commasAndSemicolonsInAPlainListBelongToTheUrl() throws IOException {
        assertThat(read("https://a.example/@51.5,0.12\nhttps://a.example/p;v=2\n\"https://a.example/x,y\""
                        .getBytes(UTF_8)))
                .containsExactly(
                        "https://a.example/@51.5,0.12 0.0 0",
                        "https://a.example/p;v=2 0.0 0",
                        "https://a.example/x,y 0.0 0");
    }

    @Test
    void everyBadLineIsReportedByNumberAndTheRestIsRead() throws IOException {
        String file = String.join(
                "\r\n",
                "not a url",
                "a.example",
                "ftp://a.example/",
                "",
                "http://",
                "x".repeat(70_000),
                "{\"url\":",
                "https://a.example/,-1",
                "b.example");
        assertThat(read(file.getBytes(UTF_8)))
                .containsExactly(
                        "1: 'not a url' is not a URL such as https://example.org/",
                        "https://a.example/ 0.0 0",
                        "3: 'ftp://a.example/' is not an http or https URL",
                        "5: 'http://' is not a valid URL",
                        "6: the seed is longer than 64 KiB",
                        "7: '{\"url\":' is not valid JSON",
                        "8: '-1' is not a weight from 0.000001 to 1000000",
                        "https://b.example/ 0.0 0");
    }

    @Test
    void aBrokenRowCostsNoOtherRow() throws IOException {
        assertThat(read("url,note\na.example,\"open\nb.example,x\nc.example/1,2,x\n".getBytes(UTF_8)))
                .containsExactly(
                        "2: a quotation mark is not closed",
                        "https://b.example/ 0.0 0",
                        "4: there are more columns than in the header; quote a value that contains ','");
    }

    @ParameterizedTest
    @ValueSource(strings = {"url,weight\na.example,\"2,000\"", "url;weight\na.example;2.000"})
    void anAmbiguousWeightIsNotGuessedAt(String file) throws IOException {
        assertThat(read(file.getBytes(UTF_8))).singleElement().asString().contains("2: ", "a fraction or thousands");
    }

    @Test
    void aWorkbookIsRefusedByName() {
        assertThatThrownBy(() -> read(new byte[] {'P', 'K', 3, 4, 0})).hasMessageContaining("save it as CSV");
    }

    @Test
    void aLineLargerThanTheHeapIsSkipped() throws IOException {
        byte[] mebibyte = "x".repeat(1 << 20).getBytes(UTF_8);
        Iterator<InputStream> parts = Stream.concat(
                        Collections.nCopies(270, mebibyte).stream(), Stream.of("\nb.example".getBytes(UTF_8)))
                .<InputStream>map(ByteArrayInputStream::new)
                .iterator();
        assertThat(read(new SequenceInputStream(Iterators.asEnumeration(parts))))
                .containsExactly("1: the seed is longer than 64 KiB", "https://b.example/ 0.0 0");
    }

    private static List<String> read(byte[] file) throws IOException {
        return read(new ByteArrayInputStream(file));
    }

    private static List<String> read(InputStream file) throws IOException {
        List<String> reported = new ArrayList<>();
        SeedFile.read(file, CANONICALIZER, new SeedFile.Listener() {
            @Override
            public void seed(Link seed) {
                reported.add(seed.getUrl() + " " + seed.getWeight() + " " + seed.getFixedIntervalMs());
            }

            @Override
            public void badLine(long number, String reason) {
                reported.add(number + ": " + reason);
            }
        });
        return reported;
    }
}
