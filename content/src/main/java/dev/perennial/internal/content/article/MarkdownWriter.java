package dev.perennial.internal.content.article;

import com.google.common.primitives.Ints;
import dev.perennial.internal.content.document.DocumentBuilder;
import dev.perennial.internal.content.document.TextBuffer;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import java.util.function.UnaryOperator;
import org.jsoup.nodes.Element;
import org.jsoup.nodes.Node;
import org.jsoup.nodes.TextNode;
import org.jsoup.select.NodeFilter;
import org.jspecify.annotations.Nullable;

/** Writes content as CommonMark, with the tables of GitHub Flavored Markdown. */
final class MarkdownWriter implements NodeFilter {
    /** Deeper lists and quotations are not indented further. */
    private static final int MAX_NESTING = 10;

    private static final int MAX_CHARS = 2 * DocumentBuilder.MAX_TEXT_CHARS;

    /** A list item or a quotation, which marks its first line and indents the others. */
    private static final class Container {
        final Element element;
        final String marker;
        final String indent;
        boolean begun;

        Container(Element element, String marker, String indent) {
            this.element = element;
            this.marker = marker;
            this.indent = indent;
        }
    }

    private final MainContent content;
    private final UnaryOperator<String> resolver;
    private final StringBuilder out = new StringBuilder();
    private final MarkdownLine line = new MarkdownLine();
    private final Deque<Container> containers = new ArrayDeque<>();
    /** For each open list, the number of its next item, or -1 if it has bullets. */
    private final Deque<Integer> numbers = new ArrayDeque<>();

    private @Nullable MarkdownTable table;
    private int headingLevel;
    private int openCode;
    private long linkChars;
    /** The last line ended in a break, so its paragraph goes on. */
    private boolean afterBreak;

    private boolean inList;

    private MarkdownWriter(MainContent content, UnaryOperator<String> resolver) {
        this.content = content;
        this.resolver = resolver;
    }

    /** The resolver makes a reference absolute, or empty if it is not to be linked. */
    static String write(MainContent content, UnaryOperator<String> resolver) {
        MarkdownWriter writer = new MarkdownWriter(content, resolver);
        content.root().filter(writer);
        writer.endBlock();
        return writer.out.toString().stripTrailing();
    }

    @Override
    public FilterResult head(Node node, int depth) {
        if (node instanceof TextNode text) {
            line.text(text.getWholeText());
        } else if (node instanceof Element element) {
            if (Tags.isBlock(element)) {
                endBlock();
            }
            if (!content.shows(element)) {
                return FilterResult.SKIP_ENTIRELY;
            }
            if (element.nameIs("pre")) {
                writeCode(element);
                return FilterResult.SKIP_ENTIRELY;
            }
            open(element);
        }
        return Math.max(out.length(), linkChars) > MAX_CHARS ? FilterResult.STOP : FilterResult.CONTINUE;
    }

    private void open(Element element) {
        if (Tags.startsNewWord(element)) {
            line.separateWords();
        }
        switch (element.normalName()) {
            case "a" -> line.setLink(element.hasAttr("href") ? resolve(element.attr("href")) : "");
            case "img" -> {
                String description = TextBuffer.normalize(element.attr("alt"));
                String url = element.attr("src").isBlank() ? "" : resolve(element.attr("src"));
                if (!description.isEmpty() && !url.isEmpty()) {
                    line.image(description, url);
                }
            }
            case "code", "kbd", "samp", "tt" -> line.setCode(++openCode > 0);
            case "br" -> breakLine();
            case "ul", "menu" -> numbers.push(-1);
            case "ol" ->
                numbers.push(Ints.constrainToRange(
                        Objects.requireNonNullElse(Ints.tryParse(element.attr("start")), 1), 0, 1 << 24));
            case "li" -> {
                int number = numbers.isEmpty() ? -1 : numbers.element();
                if (number >= 0) {
                    numbers.push(numbers.pop() + 1);
                }
                String marker = number < 0 ? "- " : number + ". ";
                nest(new Container(element, marker, " ".repeat(marker.length())));
            }
            case "blockquote" -> nest(new Container(element, "> ", "> "));
            case "table" -> table = DataTable.is(element) ? new MarkdownTable() : null;
            case "td", "th" -> line.setInCell(table != null);
            default -> headingLevel = Tags.headingLevel(element) > 0 ? Tags.headingLevel(element) : headingLevel;
        }
    }

    @Override
    public FilterResult tail(Node node, int depth) {
        if (!(node instanceof Element element)) {
            return FilterResult.CONTINUE;
        }
        if (Tags.isBlock(element)) {
            endBlock();
        }
        if (table != null) {
            closeInTable(element, table);
        }
        if (!containers.isEmpty() && containers.getLast().element.equals(element)) {
            containers.removeLast();
        }
        switch (element.normalName()) {
            case "a" -> line.setLink("");
            case "code", "kbd", "samp", "tt" -> line.setCode(--openCode > 0);
            case "ul", "ol", "menu" -> {
                numbers.pop();
                inList &= !numbers.isEmpty();
            }
            default -> headingLevel = Tags.headingLevel(element) > 0 ? 0 : headingLevel;
        }
        return FilterResult.CONTINUE;
    }

    private void closeInTable(Element element, MarkdownTable open) {
        switch (element.normalName()) {
            case "td", "th" -> {
                open.addCell(element, line.take());
                line.setInCell(false);
            }
            case "tr" -> open.endRow();
            case "caption" -> writeBlock(line.take().lines().toList());
            case "table" -> {
                table = null;
                inList = false;
                writeBlock(open.lines());
            }
            default -> {}
        }
    }

    private String resolve(String reference) {
        String url = resolver.apply(reference);
        linkChars += url.length();
        return url;
    }

    private void nest(Container container) {
        if (table == null && containers.size() < MAX_NESTING) {
            containers.addLast(container);
        }
    }

    /** One break continues the paragraph on a new line, and two end it. */
    private void breakLine() {
        if (table != null || headingLevel > 0) {
            line.text(" ");
            return;
        }
        String text = line.take();
        writeBlock(text.lines().toList());
        afterBreak = !text.isEmpty();
    }

    private void endBlock() {
        if (table != null) {
            line.text(" ");
            return;
        }
        String text = line.take();
        if (!text.isEmpty()) {
            writeBlock(List.of(
                    headingLevel > 0
                            ? "#".repeat(headingLevel) + " " + text.replaceFirst("^(\\d+)\\\\\\.", "$1.")
                            : text));
        }
        afterBreak = false;
    }

    private void writeCode(Element pre) {
        String code = String.join("\n", Preformatted.lines(pre));
        if (!code.isEmpty()) {
            String fence = MarkdownLine.fence(code, 3);
            writeBlock((fence + Preformatted.language(pre) + "\n" + code + "\n" + fence)
                    .lines()
                    .toList());
        }
    }

    private void writeBlock(List<String> lines) {
        if (lines.isEmpty()) {
            return;
        }
        Container innermost = containers.peekLast();
        // Only a list that starts at 1 may follow a paragraph without a blank line.
        boolean nextItem = inList
                && innermost != null
                && !innermost.begun
                && innermost.element.nameIs("li")
                && (innermost.element.previousElementSibling() != null
                        || innermost.marker.equals("- ")
                        || innermost.marker.equals("1. "));
        if (afterBreak) {
            out.insert(out.length() - 1, "  ");
        } else if (!out.isEmpty() && !nextItem) {
            StringBuilder blank = new StringBuilder();
            containers.stream()
                    .takeWhile(container -> container.begun)
                    .forEach(container -> blank.append(container.indent));
            out.append(blank.toString().stripTrailing()).append('\n');
        }
        for (String text : lines) {
            for (Container container : containers) {
                out.append(container.begun ? container.indent : container.marker);
                container.begun = true;
            }
            out.append(text).append('\n');
        }
        inList = !numbers.isEmpty();
    }
}
