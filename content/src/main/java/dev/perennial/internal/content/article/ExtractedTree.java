package dev.perennial.internal.content.article;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.primitives.Ints;
import dev.perennial.api.ContentExtractor;
import dev.perennial.internal.content.document.DocumentBuilder;
import dev.perennial.internal.core.url.WebUrl;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jsoup.nodes.Document;
import org.jsoup.nodes.Element;
import org.jspecify.annotations.Nullable;

/** Makes a tree of what a plug-in extracts, so that it is written out as a page is. */
public final class ExtractedTree implements ContentExtractor.Output {
    /** A cell takes more memory than a block of the parser does. */
    private static final int MAX_ELEMENTS = 4 * DocumentBuilder.MAX_BLOCKS;

    private static final int MAX_LINKS = 1_000;

    private final Document tree = Document.createShell("");
    private final Set<String> links = new LinkedHashSet<>();
    private @Nullable Element table;
    private int elements;
    private long chars;

    public ArticleSource source(WebUrl url, List<String> contentLanguage) {
        return new ArticleSource(tree, false, List.copyOf(links), url, UTF_8, contentLanguage);
    }

    @Override
    public void title(String title) {
        tree.title(title);
    }

    @Override
    public void text(String block) {
        table = null;
        add(tree.body(), "p", block);
    }

    @Override
    public void heading(int level, String text) {
        table = null;
        add(tree.body(), "h" + Ints.constrainToRange(level, 1, 6), text);
    }

    @Override
    public void row(List<String> cells) {
        if (isFull()) {
            return;
        }
        String tag = table == null ? "th" : "td";
        if (table == null) {
            table = tree.body().appendElement("table");
        }
        elements++;
        Element row = table.appendElement("tr");
        cells.forEach(cell -> add(row, tag, cell));
    }

    @Override
    public void field(ContentExtractor.Field field, String value) {
        String name = switch (field) {
            case TITLE -> "og:title";
            case LANGUAGE -> "dc.language";
            case AUTHOR -> "author";
            case PUBLISHED -> "dcterms.issued";
            case MODIFIED -> "dcterms.modified";
        };
        tree.head().appendElement("meta").attr("name", name).attr("content", value);
    }

    @Override
    public void link(String reference) {
        if (links.size() < MAX_LINKS) {
            links.add(reference);
        }
    }

    private void add(Element parent, String tag, String text) {
        if (!isFull()) {
            elements++;
            chars += text.length();
            parent.appendElement(tag).appendText(text);
        }
    }

    private boolean isFull() {
        return elements > MAX_ELEMENTS || chars > DocumentBuilder.MAX_TEXT_CHARS;
    }
}
