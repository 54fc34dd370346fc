package dev.perennial.internal.fetcher.robots;

import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.protobuf.ByteString;
import dev.perennial.internal.archive.warc.HttpHeaders;
import dev.perennial.internal.archive.warc.HttpResponse;
import dev.perennial.internal.core.url.WebUrl;
import dev.perennial.internal.proto.RobotsRules;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Optional;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RobotsTest {
    private static final WebUrl FILE = WebUrl.parse("http://a.test/robots.txt").orElseThrow();

    @ParameterizedTest
    @CsvSource(delimiter = ' ', textBlock = """
                    Disallow:/a /a/b false
                    Disallow:/a /A true
                    Disallow: /a true
                    Disallow:/ /robots.txt true
                    Disallow:/a;Allow:/a/b /a/b/c true
                    Disallow:/a/b;Allow:/a /a/b false
                    Disallow:/a;Allow:/a /a true
                    Disallow:/*.php$ /a.php.php false
                    Disallow:/*.php$ /a.php?x true
                    Disallow:/a*a$ /a true
                    Disallow:/*?*sort= /x?a=1&sort=2 false
                    Disallow:/*b*a /ab true
                    Disallow:/a$b /a$b false
                    Disallow:/a%2Ab /a*b false
                    Disallow:/café /caf%c3%a9 false
                    Disallow:/%7Eme /~me false
                    Disallow:/a /a?x={|}%zz false
                    Disallow:/index.html / true
                    Disallow:/;User-agent:Perennial/1.0;Disallow:/b /a true
                    Allow:/;User-agent:perennial-other;Disallow:/ /a true
                    """)
    void appliesTheRulesOfRfc9309(String lines, String path, boolean allowed) {
        assertThat(allows(parse("User-agent: *\r\n" + lines.replace(';', '\n')), path))
                .isEqualTo(allowed);
    }

    @ParameterizedTest
    @CsvSource({"0.5,500", "10,10000", "86400,86400000", "99999999999999999999,3153600000000", "-3,0", "often,0"})
    void aCrawlDelayOfAnySizeLeavesTheRulesAlone(String delay, long expectedMs) {
        RobotsRules rules = parse("User-agent: *\nCrawl-delay: " + delay + "\nDisallow: /a\nSitemap: /map.xml");
        assertThat(rules.getCrawlDelayMs()).isEqualTo(expectedMs);
        assertThat(allows(rules, "/a")).isFalse();
        assertThat(allows(rules, "/b")).isTrue();
        assertThat(rules.getSitemapsList()).containsExactly("http://a.test/map.xml");
    }

    @Test
    void readsUtf16AndSurvivesEndlessBrackets() {
        String text = "<html>\nUser-agent: *\nDisallow: /a\n" + "<".repeat(200_000);
        assertThat(allows(parse(ByteString.copyFrom(text, UTF_16), "").orElseThrow(), "/a"))
                .isFalse();
    }

    @Test
    void aLineCutAtTheLimitIsDroppedWhole() throws IOException {
        String start = "User-agent: *\nDisallow: /a\n";
        String lastToFit = "\nDisallow: /";
        String text =
                start + "#".repeat(RobotsFiles.MAX_BYTES - start.length() - lastToFit.length()) + lastToFit + "b\n";
        RobotsRules rules = parse(gzip(text), "gzip").orElseThrow();
        assertThat(allows(rules, "/a")).isFalse();
        assertThat(allows(rules, "/c")).isTrue();
    }

    @Test
    void aDamagedFileIsNotAnEmptyOne() throws IOException {
        assertThat(parse(gzip("User-agent: *\nDisallow: /").substring(0, 20), "gzip"))
                .isEmpty();
    }

    private static boolean allows(RobotsRules rules, String path) {
        return RobotsMatcher.allows(rules, FILE.resolve(path).orElseThrow());
    }

    private static RobotsRules parse(String text) {
        return parse(ByteString.copyFromUtf8(text), "").orElseThrow();
    }

    private static Optional<RobotsRules> parse(ByteString body, String coding) {
        return RobotsFiles.parse(FILE, HttpResponse.of(200, HttpHeaders.of("Content-Encoding", coding), body));
    }

    private static ByteString gzip(String text) throws IOException {
        ByteString.Output coded = ByteString.newOutput();
        try (OutputStream out = new GZIPOutputStream(coded)) {
            out.write(text.getBytes(UTF_8));
        }
        return coded.toByteString();
    }
}
