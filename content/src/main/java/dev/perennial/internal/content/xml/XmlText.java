package dev.perennial.internal.content.xml;

import dev.perennial.internal.content.document.DocumentBuilder;
import dev.perennial.internal.content.document.TextBlock;
import dev.perennial.internal.content.document.TextBuffer;
import dev.perennial.internal.content.markup.BoundedMarkupParser;
import dev.perennial.internal.content.markup.DocumentSource;
import dev.perennial.internal.proto.BlockKind;
import org.jsoup.nodes.Attribute;
import org.jsoup.nodes.Element;
import org.jsoup.parser.Parser;

/** Reads XML of no known kind as one block for each element that has text or attributes of its own. */
public final class XmlText {
    private XmlText() {}

    public static void read(DocumentSource source, DocumentBuilder document) {
        for (Element element : parse(source, document).getAllElements()) {
            StringBuilder text = new StringBuilder();
            if (element.attributesSize() > 0) {
                for (Attribute attribute : element.attributes()) {
                    text.append(attribute.getKey())
                            .append('=')
                            .append(attribute.getValue())
                            .append(' ');
                }
            }
            String own =
                    TextBuffer.normalize(text.append(element.wholeOwnText()).toString());
            String name = element.tagName();
            if (!own.isEmpty()
                    && !document.add(TextBlock.of(name + ": " + own, name.hashCode(), BlockKind.BLOCK_KIND_ITEM))) {
                return;
            }
        }
    }

    static Element parse(DocumentSource source, DocumentBuilder document) {
        BoundedMarkupParser parse = new BoundedMarkupParser(source, Parser.xmlParser());
        Element tree = parse.parseAll();
        if (parse.wasTruncated()) {
            document.markTruncated();
        }
        return tree;
    }

    /** In lower case, without its prefix. */
    static String localName(Element element) {
        String name = element.normalName();
        return name.substring(name.indexOf(':') + 1);
    }

    /** The text of the first child that has any, trying each of the full names in turn. Empty if none has. */
    static String childText(Element parent, String... names) {
        for (String name : names) {
            for (Element child = parent.firstElementChild(); child != null; child = child.nextElementSibling()) {
                String text = child.nameIs(name) ? child.wholeText().strip() : "";
                if (!text.isEmpty()) {
                    return text;
                }
            }
        }
        return "";
    }

    /** Such as {@code atom:}, or nothing. */
    static String prefix(Element element) {
        return element.normalName().substring(0, element.normalName().indexOf(':') + 1);
    }
}
