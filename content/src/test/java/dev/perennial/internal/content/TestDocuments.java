package dev.perennial.internal.content;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.protobuf.ByteString;
import dev.perennial.internal.content.document.ParsedDocument;
import dev.perennial.internal.core.settings.Settings;
import dev.perennial.internal.core.url.WebUrl;
import dev.perennial.internal.proto.PageRole;
import java.nio.charset.Charset;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Reads test documents as if they came from {@link #URL}. */
final class TestDocuments {
    static final String URL = "http://a.test/dir/page";

    private static final DocumentParser DOCUMENTS =
            new DocumentParser(ContentConfig.from(Settings.DEFAULTS), Optional.empty());

    private TestDocuments() {}

    static ParsedDocument html(String html) {
        return as("text/html", html);
    }

    static ParsedDocument as(String type, String body) {
        return as(type, body, UTF_8);
    }

    static ParsedDocument as(String type, String body, Charset charset) {
        return with(Map.of("Content-Type", type), PageRole.PAGE_ROLE_PAGE, ByteString.copyFrom(body, charset));
    }

    /** Also checks, unless the document is huge, that {@code readWithoutText} finds everything but the text. */
    static ParsedDocument with(Map<String, String> headers, PageRole role, ByteString body) {
        WebUrl url = WebUrl.parse(URL).orElseThrow();
        ResponseHeaders lookUp = name -> Stream.ofNullable(headers.get(name)).toList();
        ParsedDocument read = DOCUMENTS.read(url, role, lookUp, body);
        if (body.size() < 16 << 10) {
            assertThat(DOCUMENTS.readWithoutText(url, role, lookUp, body))
                    .extracting(
                            ParsedDocument::title,
                            ParsedDocument::links,
                            ParsedDocument::noindex,
                            ParsedDocument::nofollow)
                    .containsExactly(read.title(), read.links(), read.noindex(), read.nofollow());
        }
        return read;
    }

    /** Each as the initial of its role and its URL, less the origin of {@link #URL}: {@code P/x R/i.png}. */
    static String links(ParsedDocument document) {
        return document.links().stream()
                .map(link -> link.role().name().charAt("PAGE_ROLE_".length())
                        + link.url().toString().replace("http://a.test", ""))
                .collect(Collectors.joining(" "));
    }
}
