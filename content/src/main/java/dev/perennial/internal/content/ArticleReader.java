package dev.perennial.internal.content;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.protobuf.ByteString;
import dev.perennial.api.ContentExtractor;
import dev.perennial.internal.content.article.Article;
import dev.perennial.internal.content.article.ArticleSource;
import dev.perennial.internal.content.article.ExtractedTree;
import dev.perennial.internal.content.article.TextFormat;
import dev.perennial.internal.content.charset.DocumentCharsets;
import dev.perennial.internal.content.document.ParsedDocument;
import dev.perennial.internal.content.markup.BoundedMarkupParser;
import dev.perennial.internal.content.markup.DocumentSource;
import dev.perennial.internal.core.plugin.Plugin;
import dev.perennial.internal.core.url.WebUrl;
import java.nio.charset.Charset;
import java.util.List;
import java.util.Optional;
import org.jsoup.parser.Parser;
import org.jsoup.parser.Tag;

/**
 * Gives a response as text for a reader. Throws {@link PluginException} if a plug-in takes the response and fails. Safe
 * for use by several threads.
 */
public final class ArticleReader {
    /** {@code noindex} is what the response asks of search engines. */
    public record Result(Article article, boolean noindex) {}

    private final PluginExtractors plugins;
    private final DocumentParser builtIn = new DocumentParser(ContentConfig.BUILT_IN, Optional.empty());

    public ArticleReader(List<Plugin<ContentExtractor>> extractors) {
        plugins = new PluginExtractors(extractors);
    }

    /** Empty for a kind of response that has no text. The body's content coding must have been undone. */
    public Optional<Result> read(WebUrl url, ResponseHeaders headers, ByteString body, TextFormat format) {
        ContentType type = ContentType.of(headers.all("Content-Type"));
        List<String> language = headers.all("Content-Language");
        ExtractedTree extracted = new ExtractedTree();
        if (plugins.read(url, type, headers, body, extracted)) {
            // Without a body, only the headers are read.
            boolean noindex = builtIn.read(url, headers, ByteString.EMPTY).noindex();
            return Optional.of(new Result(extracted.source(url, language).read(format), noindex));
        }
        ParsedDocument document = builtIn.read(url, headers, body);
        if (!document.hasText()) {
            return Optional.empty();
        }
        DocumentKind kind = DocumentKind.sniff(type.essence(), body, url.path(), false);
        ArticleSource source;
        if (kind == DocumentKind.HTML || kind == DocumentKind.XHTML) {
            source = page(url, type, kind == DocumentKind.XHTML, body, language);
        } else {
            extracted.title(document.title());
            document.text().forEach(extracted::text);
            source = extracted.source(url, language);
        }
        Article article = source.read(format);
        return Optional.of(
                new Result(format == TextFormat.TEXT ? article.withAllText(document) : article, document.noindex()));
    }

    private static ArticleSource page(
            WebUrl url, ContentType type, boolean xhtml, ByteString body, List<String> language) {
        Charset charset = DocumentCharsets.detect(
                body, type.charset(), xhtml ? DocumentCharsets.Syntax.OTHER : DocumentCharsets.Syntax.HTML);
        Parser parser = Parser.htmlParser();
        if (xhtml) {
            parser.tagSet().onNewTag(tag -> tag.set(Tag.SelfClose));
        }
        DocumentSource source = new DocumentSource(url, DocumentCharsets.withoutByteOrderMark(body), charset);
        return new ArticleSource(
                new BoundedMarkupParser(source, parser).parseAll(),
                true,
                List.of(),
                url,
                xhtml ? UTF_8 : charset,
                language);
    }
}
