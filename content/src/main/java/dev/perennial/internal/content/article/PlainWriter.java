package dev.perennial.internal.content.article;

import dev.perennial.internal.content.document.TextBuffer;
import org.jsoup.nodes.Element;
import org.jsoup.nodes.Node;
import org.jsoup.nodes.TextNode;
import org.jsoup.select.NodeFilter;
import org.jspecify.annotations.Nullable;

/** Writes content with a line for each block. A row of data is one line, with tabs between its cells. */
final class PlainWriter implements NodeFilter {
    private final MainContent content;
    private final StringBuilder out = new StringBuilder();
    private final TextBuffer line = new TextBuffer();
    private @Nullable Element table;

    private PlainWriter(MainContent content) {
        this.content = content;
    }

    static String write(MainContent content) {
        PlainWriter writer = new PlainWriter(content);
        content.root().filter(writer);
        writer.endLine();
        return writer.out.toString().stripTrailing();
    }

    @Override
    public FilterResult head(Node node, int depth) {
        if (node instanceof TextNode text) {
            line.append(text.getWholeText(), 0, text.getWholeText().length());
        } else if (node instanceof Element element) {
            separate(element);
            if (!content.shows(element)) {
                return FilterResult.SKIP_ENTIRELY;
            }
            if (element.nameIs("pre")) {
                Preformatted.lines(element).forEach(code -> out.append(code).append('\n'));
                return FilterResult.SKIP_ENTIRELY;
            }
            if (element.nameIs("table") && DataTable.is(element)) {
                table = element;
            } else if (Tags.startsNewWord(element)) {
                line.separateWords();
            }
        }
        return FilterResult.CONTINUE;
    }

    @Override
    public FilterResult tail(Node node, int depth) {
        if (node instanceof Element element) {
            if (table != null && Tags.isCell(element)) {
                out.append(line.take()).append('\t');
            } else {
                separate(element);
            }
            if (element.equals(table)) {
                table = null;
            }
        }
        return FilterResult.CONTINUE;
    }

    private void separate(Element element) {
        if (!Tags.isBlock(element) && !element.nameIs("br")) {
            return;
        }
        if (table == null || element.nameIs("tr")) {
            endLine();
        } else {
            line.append(" ", 0, 1);
        }
    }

    private void endLine() {
        out.append(line.take());
        while (!out.isEmpty() && out.charAt(out.length() - 1) == '\t') {
            out.setLength(out.length() - 1);
        }
        if (!out.isEmpty() && out.charAt(out.length() - 1) != '\n') {
            out.append('\n');
        }
    }
}
