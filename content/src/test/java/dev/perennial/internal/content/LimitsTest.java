package dev.perennial.internal.content;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Named.named;

import com.google.protobuf.ByteString;
import dev.perennial.internal.content.document.DocumentBuilder;
import dev.perennial.internal.content.document.ParsedDocument;
import dev.perennial.internal.content.link.LinkCollector;
import dev.perennial.internal.core.scope.RefusalReason;
import dev.perennial.internal.proto.PageRole;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Runs in a 256 MB heap. The timeout only catches work that is quadratic, which would take hours. */
@Timeout(120)
class LimitsTest {
    private static final int BODY_LIMIT = 16 << 20;

    static Stream<Arguments> hostile() {
        String html = "text/html";
        String attributes = IntStream.range(0, 400).mapToObj(i -> " a" + i).collect(Collectors.joining());
        return Stream.of(
                hostile("only tags", html, "", i -> "<br>"),
                hostile("deep nesting", html, "", i -> "<div><b>"),
                hostile("comments", html, "", i -> "<!>"),
                hostile("attributes of one tag", html, "<p", i -> " a" + i),
                hostile("attributes of many tags", html, "", i -> "<p" + attributes + ">"),
                hostile("attributes merged into the body", html, "", i -> "<body a" + i + ">"),
                hostile("made-up tags", html, "", i -> "<x" + i + ">"),
                hostile("reopened formatting", html, "", i -> i < 200 ? "<p><b id=" + i + attributes + ">" : "<p>x"),
                hostile("foster parenting", html, "<table>", i -> "<i></i>x"),
                hostile("one word", html, "", i -> "я".repeat(64)),
                hostile("nested names", html, "<div class=ad>".repeat(200), i -> "<span class=ad>x</span> "),
                hostile("a long base", html, "<base href=/" + "b".repeat(16_000) + "/>", i -> "<a href=" + i + "></a>"),
                hostile("a long srcset", html, "<img srcset='", i -> i + ", "),
                hostile("unclosed url()", "text/css", "", i -> "url("),
                hostile("short lines", "text/plain", "", i -> "x\n"),
                hostile("nested JSON", "application/json", "", i -> "["),
                hostile("a long JSON name", "application/json", "{\"" + "k".repeat(40_000) + "\":[", i -> "1,"),
                hostile("nested XML", "text/xml", "", i -> "<a x='1'>"),
                hostile("empty sitemap entries", "text/xml", "<urlset>", i -> "<url/>"),
                hostile("empty feed entries", "text/xml", "<rss><channel>", i -> "<item/>"));
    }

    private static Arguments hostile(String name, String type, String start, IntFunction<String> part) {
        return Arguments.of(named(name, type), named("start", start), named("parts", part));
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource("hostile")
    void aHostileBodyOfTheLargestSizeStaysWithinTheLimits(String type, String start, IntFunction<String> part)
            throws IOException {
        ByteString.Output body = ByteString.newOutput();
        body.write(start.getBytes(UTF_8));
        for (int i = 0; body.size() < BODY_LIMIT; i++) {
            body.write(part.apply(i).getBytes(UTF_8));
        }

        ParsedDocument document = TestDocuments.with(
                Map.of("Content-Type", type),
                PageRole.PAGE_ROLE_PAGE,
                body.toByteString().substring(0, BODY_LIMIT));

        assertThat(document.links().size()).isLessThanOrEqualTo(LinkCollector.MAX_LINKS);
        assertThat(document.blocks().size()).isLessThanOrEqualTo(DocumentBuilder.MAX_BLOCKS + 1);
    }

    @Test
    void whatComesBeforeALimitIsKept() {
        ParsedDocument page = TestDocuments.html("<title>Big</title><a href=/first></a>" + "<br>".repeat(500_000));

        assertThat(page.truncated()).isTrue();
        assertThat(page.title()).isEqualTo("Big");
        assertThat(TestDocuments.links(page)).isEqualTo("P/first");
    }

    @Test
    void nestingLosesNoTextOrLinks() {
        ParsedDocument page = TestDocuments.html("<div>".repeat(20_000) + "<a href=/deep>down here</a>");

        assertThat(page.text()).containsExactly("down here");
        assertThat(TestDocuments.links(page)).isEqualTo("P/deep");
    }

    @Test
    void linksPastTheLimitAreCounted() {
        ParsedDocument page = TestDocuments.html(IntStream.range(0, 50_010)
                .mapToObj(i -> "<a href=/" + i + "></a><a href=/0></a>")
                .collect(Collectors.joining()));

        assertThat(page.links()).hasSize(50_000);
        assertThat(page.linksLeftOut()).isEqualTo(Map.of(RefusalReason.TOO_MANY_LINKS, 10));
    }

    @Test
    void aZippedSitemapIsReadUpToTheProtocolsSize() throws IOException {
        ByteString.Output zipped = ByteString.newOutput();
        try (OutputStream out = new GZIPOutputStream(zipped)) {
            out.write("<urlset>".getBytes(UTF_8));
            for (int i = 0; i < 1_200; i++) {
                out.write(("<url><loc>/" + i + "</loc><x>" + " ".repeat(50_000) + "</x></url>").getBytes(UTF_8));
            }
        }

        ParsedDocument sitemap = TestDocuments.with(Map.of(), PageRole.PAGE_ROLE_SITEMAP, zipped.toByteString());

        assertThat(sitemap.truncated()).isTrue();
        assertThat(sitemap.links().size()).isBetween(1_040, 1_050);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "<urlset><url><loc>/%s</loc></url></urlset>",
                "<feed><entry><title>%s</title></entry></feed>",
                "<r>%s</r>"
            })
    void entitiesAreNeitherFetchedNorExpanded(String body, @TempDir Path directory) throws IOException {
        Path secret = Files.writeString(directory.resolve("secret"), "hunter2");
        StringBuilder doctype = new StringBuilder("<!DOCTYPE r [<!ENTITY e0 SYSTEM '" + secret.toUri() + "'>");
        for (int i = 1; i < 10; i++) {
            doctype.append("<!ENTITY e" + i + " '" + ("&e" + (i - 1) + ";").repeat(10) + "'>");
        }

        ParsedDocument document = TestDocuments.as("text/xml", doctype + "]>" + body.formatted("&e0;&e9;"));

        assertThat(String.join("", document.text())).contains("&e0;&e9;").doesNotContain("hunter2");
    }
}
