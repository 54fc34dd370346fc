package dev.perennial.internal.documents.worker;

import dev.perennial.api.ContentExtractor;
import dev.perennial.internal.documents.protocol.Reply;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.xml.sax.Attributes;
import org.xml.sax.helpers.DefaultHandler;

/** Turns the XHTML that Tika writes into blocks and links. A table within a cell is part of that cell. */
final class XhtmlBlocks extends DefaultHandler {
    private static final Set<String> BLOCKS = Set.of(
            "body", "div", "p", "li", "ul", "ol", "table", "pre", "blockquote", "h1", "h2", "h3", "h4", "h5", "h6");
    private static final int MAX_COLUMNS = 16_384;

    private final ContentExtractor.Output output;
    private final StringBuilder text = new StringBuilder();
    private final List<String> cells = new ArrayList<>();
    private boolean inBody;
    private int openRows;
    private int headingLevel;

    XhtmlBlocks(ContentExtractor.Output output) {
        this.output = output;
    }

    @Override
    public void startElement(String namespace, String tag, String qualified, Attributes attributes) {
        inBody |= tag.equals("body");
        if (BLOCKS.contains(tag) || tag.equals("tr")) {
            endBlock();
        }
        String href = attributes.getValue("href");
        if (tag.equals("a") && href != null && !href.startsWith("#")) {
            output.link(href);
        } else if (tag.equals("br")) {
            text.append(' ');
        } else if (tag.equals("tr")) {
            openRows++;
        } else if (isHeading(tag)) {
            headingLevel = tag.charAt(1) - '0';
        }
    }

    @Override
    public void endElement(String namespace, String tag, String qualified) {
        if (tag.equals("td") || tag.equals("th")) {
            if (openRows == 1 && cells.size() < MAX_COLUMNS) {
                cells.add(take());
            } else {
                endBlock();
            }
        } else if (tag.equals("tr") && openRows > 0 && --openRows == 0) {
            endRow();
        } else if (BLOCKS.contains(tag)) {
            endBlock();
            headingLevel = isHeading(tag) ? 0 : headingLevel;
        }
    }

    @Override
    public void characters(char[] chars, int start, int length) {
        if (inBody) {
            text.append(chars, start, length);
        }
        if (text.length() > Reply.MAX_CHARS) {
            throw new Reply.TooLongException();
        }
    }

    @Override
    public void ignorableWhitespace(char[] chars, int start, int length) {
        characters(chars, start, length);
    }

    private void endBlock() {
        if (openRows > 0) {
            text.append(' ');
        } else if (headingLevel > 0) {
            output.heading(headingLevel, take());
        } else {
            output.text(take());
        }
    }

    /** How many empty cells end a row depends on the program that saved it. */
    private void endRow() {
        cells.add(take());
        while (!cells.isEmpty() && cells.get(cells.size() - 1).isEmpty()) {
            cells.remove(cells.size() - 1);
        }
        output.row(cells);
        cells.clear();
    }

    private String take() {
        String taken = text.toString().strip();
        text.setLength(0);
        return taken;
    }

    private static boolean isHeading(String tag) {
        return tag.startsWith("h") && BLOCKS.contains(tag);
    }
}
