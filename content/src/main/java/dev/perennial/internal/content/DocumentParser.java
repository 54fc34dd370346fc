package dev.perennial.internal.content;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.protobuf.ByteString;
import dev.perennial.internal.content.charset.DocumentCharsets;
import dev.perennial.internal.content.document.DocumentBuilder;
import dev.perennial.internal.content.document.ParsedDocument;
import dev.perennial.internal.content.html.HtmlReader;
import dev.perennial.internal.content.link.CssLinks;
import dev.perennial.internal.content.link.HeaderLinks;
import dev.perennial.internal.content.markup.DocumentSource;
import dev.perennial.internal.content.text.CsvText;
import dev.perennial.internal.content.text.JsonText;
import dev.perennial.internal.content.text.PlainText;
import dev.perennial.internal.content.xml.FeedReader;
import dev.perennial.internal.content.xml.SitemapReader;
import dev.perennial.internal.content.xml.XmlText;
import dev.perennial.internal.core.order.TopicWords;
import dev.perennial.internal.core.plugin.PluginException;
import dev.perennial.internal.core.url.WebUrl;
import dev.perennial.internal.proto.PageRole;
import java.nio.charset.Charset;
import java.util.Optional;

/**
 * Reads the title, text and links of responses, within fixed limits. Throws {@link PluginException} if a plug-in takes a
 * response and fails. Safe for use by several threads.
 */
public final class DocumentParser {
    private final ContentConfig config;
    private final HtmlReader html;
    private final PluginExtractors plugins;

    public DocumentParser(ContentConfig config, Optional<TopicWords> topic) {
        plugins = new PluginExtractors(config.extractors());
        this.config = config;
        html = new HtmlReader(config.watched(), config.ignored(), topic);
    }

    /** Reads a response as a page. The body's content coding must have been undone. */
    public ParsedDocument read(WebUrl url, ResponseHeaders headers, ByteString body) {
        return read(url, PageRole.PAGE_ROLE_PAGE, headers, body);
    }

    /** The role matters only where the bytes are ambiguous: a list of URLs is a sitemap if it was named as one. */
    public ParsedDocument read(WebUrl url, PageRole role, ResponseHeaders headers, ByteString body) {
        return read(url, role, headers, body, true);
    }

    /** Like {@code read}, for a caller that has no use for the blocks of text. Those of HTML are left out. */
    public ParsedDocument readWithoutText(WebUrl url, PageRole role, ResponseHeaders headers, ByteString body) {
        return read(url, role, headers, body, false);
    }

    private ParsedDocument read(WebUrl url, PageRole role, ResponseHeaders headers, ByteString body, boolean withText) {
        DocumentBuilder document = new DocumentBuilder();
        headers.all("X-Robots-Tag").forEach(document.robots()::readHeader);
        HeaderLinks.read(headers.all("Link"), headers.all("Refresh"), document.links());
        document.links().resolve(url, UTF_8);

        ContentType type = ContentType.of(headers.all("Content-Type"));
        if (plugins.read(url, type, headers, body, document)) {
            document.links().resolve(url, UTF_8);
            return document.build(true);
        }
        ByteString bytes = body;
        boolean sitemap = role == PageRole.PAGE_ROLE_SITEMAP;
        if (LenientInflater.isGzip(body) && (sitemap || url.path().endsWith(".xml.gz"))) {
            ContentCodings.Decoded unzipped = ContentCodings.decode("gzip", body, SitemapReader.MAX_BYTES);
            bytes = unzipped.bytes();
            type = ContentType.UNKNOWN;
            if (!unzipped.complete()) {
                document.markTruncated();
            }
        }
        DocumentKind kind = DocumentKind.sniff(type.essence(), bytes, url.path(), sitemap);
        if (kind == DocumentKind.OPAQUE) {
            return document.build(false);
        }
        Charset charset = DocumentCharsets.detect(bytes, type.charset(), syntax(kind));
        DocumentSource source = new DocumentSource(url, DocumentCharsets.withoutByteOrderMark(bytes), charset);
        WebUrl base = url;
        switch (kind) {
            case HTML, XHTML -> base = html.read(source, kind == DocumentKind.XHTML, withText, document);
            case SITEMAP -> SitemapReader.readXml(source, document);
            case URL_LIST -> SitemapReader.readText(source, document);
            case FEED -> FeedReader.read(source, document);
            case XML -> XmlText.read(source, config.watched(), config.ignored(), document);
            case JSON -> JsonText.read(source, config.watched(), config.ignored(), document);
            case CSV -> CsvText.read(source, document);
            case CSS -> CssLinks.read(source.text(), document.links());
            default -> PlainText.read(source, document);
        }
        // Only HTML encodes the query of a link in its own charset.
        document.links().resolve(base, kind == DocumentKind.HTML ? charset : UTF_8);
        return document.build(kind != DocumentKind.CSS);
    }

    private static DocumentCharsets.Syntax syntax(DocumentKind kind) {
        return switch (kind) {
            case HTML -> DocumentCharsets.Syntax.HTML;
            case CSS -> DocumentCharsets.Syntax.CSS;
            default -> DocumentCharsets.Syntax.OTHER;
        };
    }
}
