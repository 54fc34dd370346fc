package dev.perennial.internal.content.html;

import dev.perennial.internal.content.document.DocumentBuilder;
import dev.perennial.internal.content.link.LinkCollector;
import dev.perennial.internal.content.markup.BoundedMarkupParser;
import dev.perennial.internal.content.markup.DocumentSource;
import dev.perennial.internal.content.watch.PartSelector;
import dev.perennial.internal.content.watch.SelectedParts;
import dev.perennial.internal.core.order.TopicWords;
import dev.perennial.internal.core.url.WebUrl;
import java.util.List;
import java.util.Optional;
import org.jsoup.nodes.Document;
import org.jsoup.nodes.Element;
import org.jsoup.nodes.Node;
import org.jsoup.nodes.TextNode;
import org.jsoup.parser.Parser;
import org.jsoup.parser.Tag;
import org.jsoup.select.NodeVisitor;

/** Parses a page once and walks it once, for its links and its text together. */
public final class HtmlReader {
    private final List<PartSelector> watch;
    private final List<PartSelector> ignore;
    private final Optional<TopicWords> topic;

    public HtmlReader(List<PartSelector> watch, List<PartSelector> ignore, Optional<TopicWords> topic) {
        this.topic = topic;
        this.watch = watch;
        this.ignore = ignore;
    }

    /** Returns the base of the page's links. */
    public WebUrl read(DocumentSource source, boolean xhtml, boolean withText, DocumentBuilder document) {
        Parser parser = Parser.htmlParser();
        if (xhtml) {
            parser.tagSet().onNewTag(tag -> tag.set(Tag.SelfClose));
        }
        BoundedMarkupParser parse = new BoundedMarkupParser(source, parser);
        Document tree = parse.parseAll();
        if (parse.wasTruncated()) {
            document.markTruncated();
        }
        document.fingerprint().noteUrl(source.url());
        tree.filter(new HtmlFingerprint(document.fingerprint()));
        HtmlLinks links = new HtmlLinks(document);
        topic.ifPresent(words -> tree.traverse(new AnchorText(words, document.links())));
        // Whether a page is on the topic depends on its text.
        if (withText || topic.isPresent()) {
            readLinksAndText(tree, source.url().host(), links, document);
        } else {
            readLinksAndTitle(tree, links, document);
        }
        return links.base()
                .filter(href -> href.length() <= LinkCollector.MAX_URL_CHARS)
                .flatMap(href -> source.url().resolve(href, source.charset()))
                .orElse(source.url());
    }

    private void readLinksAndText(Document tree, String host, HtmlLinks links, DocumentBuilder document) {
        HtmlText text = new HtmlText(host, new SelectedParts(tree, watch, ignore, document), document);
        tree.traverse(new NodeVisitor() {
            @Override
            public void head(Node node, int depth) {
                if (node instanceof TextNode words) {
                    text.text(words.getWholeText());
                } else if (node instanceof Element element) {
                    links.read(element);
                    text.open(element);
                }
            }

            @Override
            public void tail(Node node, int depth) {
                if (node instanceof Element element) {
                    text.close(element);
                }
            }
        });
        text.finish();
    }

    private static void readLinksAndTitle(Document tree, HtmlLinks links, DocumentBuilder document) {
        boolean titleSeen = false;
        for (Element element : tree) {
            links.read(element);
            if (!titleSeen && HtmlText.isTitle(element)) {
                titleSeen = true;
                document.setTitle(element.wholeText());
            }
        }
    }
}
