package dev.perennial.internal.content.article;

import dev.perennial.internal.content.link.LinkCollector;
import dev.perennial.internal.core.url.WebUrl;
import java.nio.charset.Charset;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import org.jsoup.nodes.Document;
import org.jsoup.nodes.Element;
import org.jspecify.annotations.Nullable;

/**
 * A tree to make an {@link Article} of.
 *
 * @param furnished it is a web page, and not a document that is content throughout
 * @param links those that have no place in the tree, which Markdown lists at its end
 * @param contentLanguage the values of that header
 */
public record ArticleSource(
        Document tree,
        boolean furnished,
        List<String> links,
        WebUrl url,
        Charset charset,
        List<String> contentLanguage) {

    /** With {@link TextFormat#TEXT} the text of a web page is left empty, as the parser's blocks are that text. */
    public Article read(TextFormat format) {
        PageMetadata metadata = new PageMetadata(tree);
        Article article = new Article(
                metadata.title(),
                metadata.language(contentLanguage).orElse(null),
                metadata.author().orElse(null),
                metadata.published().orElse(null),
                metadata.modified().orElse(null),
                "");
        if (furnished && format == TextFormat.TEXT) {
            return article;
        }
        MainContent content = furnished ? MainContent.of(tree, metadata) : MainContent.whole(tree.body());
        return article.withText(
                format == TextFormat.MARKDOWN ? markdown(article, content) : PlainWriter.write(content));
    }

    private String markdown(Article article, MainContent content) {
        Element baseElement = tree.selectFirst("base[href]");
        WebUrl base = baseElement == null
                ? url
                : resolve(url, baseElement.attr("href")).orElse(url);
        String body = MarkdownWriter.write(
                content,
                reference -> resolve(base, reference).map(WebUrl::toString).orElse(""));
        String heading = "# " + MarkdownLine.escape(article.title());
        boolean headed = article.title().isEmpty()
                || body.lines().anyMatch(line -> line.startsWith("# ") || line.endsWith(heading));
        return ("---\n" + field("title", article.title()) + field("url", url.toString())
                        + field("language", article.language())
                        + field("author", article.author()) + field("published", article.published())
                        + field("modified", article.modified())
                        + "---\n\n" + (headed ? "" : heading + "\n\n") + body + "\n\n" + listOfLinks())
                .stripTrailing();
    }

    private String listOfLinks() {
        return links.stream()
                .flatMap(link -> resolve(url, link).stream())
                .map(link -> "- <" + MarkdownLine.destination(link.toString()) + ">\n")
                .collect(Collectors.joining());
    }

    private Optional<WebUrl> resolve(WebUrl base, String reference) {
        return reference.length() > LinkCollector.MAX_URL_CHARS ? Optional.empty() : base.resolve(reference, charset);
    }

    /** YAML's escapes also hide markup from a renderer that takes the front matter for Markdown. */
    private static String field(String name, @Nullable String value) {
        if (value == null || value.isEmpty()) {
            return "";
        }
        StringBuilder quoted = new StringBuilder();
        value.chars().forEach(c -> quoted.append("\"\\<[`".indexOf(c) >= 0 ? "\\x%02x".formatted(c) : (char) c));
        return name + ": \"" + quoted + "\"\n";
    }
}
