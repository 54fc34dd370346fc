package dev.perennial.internal.content.xml;

import dev.perennial.internal.content.document.DocumentBuilder;
import dev.perennial.internal.content.document.RowNames;
import dev.perennial.internal.content.document.TextBlock;
import dev.perennial.internal.content.document.TextBuffer;
import dev.perennial.internal.content.markup.BoundedMarkupParser;
import dev.perennial.internal.content.markup.DocumentSource;
import dev.perennial.internal.content.watch.PartSelector;
import dev.perennial.internal.content.watch.SelectedParts;
import dev.perennial.internal.proto.BlockKind;
import dev.perennial.internal.proto.Zone;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jsoup.nodes.Element;
import org.jsoup.parser.Parser;

/** Reads XML of no known kind as one block for each element that has text or attributes of its own. */
public final class XmlText {
    private final SelectedParts selected;
    private final DocumentBuilder document;

    private XmlText(SelectedParts selected, DocumentBuilder document) {
        this.selected = selected;
        this.document = document;
    }

    /** Only XPath selects in XML, since a CSS selector is meant for the site's HTML. */
    public static void read(
            DocumentSource source, List<PartSelector> watch, List<PartSelector> ignore, DocumentBuilder document) {
        Element tree = parse(source, document);
        new XmlText(new SelectedParts(tree, xpaths(watch), xpaths(ignore), document), document).add(tree, 0, false);
    }

    private static List<PartSelector> xpaths(List<PartSelector> selectors) {
        return selectors.stream()
                .filter(selector -> selector.branches().get(0) instanceof PartSelector.XPath)
                .toList();
    }

    /** The parser bounds the depth. */
    private void add(Element element, int row, boolean insideWatched) {
        if (selected.ignores(element)) {
            return;
        }
        boolean watched = insideWatched || selected.watches(element);
        boolean whole = watched || !selected.isWatching();
        String attributes = element.attributesSize() == 0
                ? ""
                : element.attributes().asList().stream()
                        .filter(attribute -> (whole || selected.watches(element, attribute.getKey()))
                                && !selected.ignores(element, attribute.getKey()))
                        .map(attribute -> attribute.getKey() + "=" + attribute.getValue() + " ")
                        .sorted()
                        .collect(Collectors.joining());
        String own = TextBuffer.normalize(attributes + (whole ? element.wholeOwnText() : ""));
        if (!own.isEmpty()) {
            document.add(TextBlock.of(
                            element.tagName() + ": " + own, element.tagName().hashCode(), BlockKind.BLOCK_KIND_ITEM)
                    .withRow(row)
                    .withZone(selected.isWatching() ? Zone.ZONE_WATCHED : Zone.ZONE_BODY));
        }
        List<Element> children = element.children();
        int[] rows =
                RowNames.distinct(children.stream().map(XmlText::namingValues).toList());
        for (int i = 0; i < rows.length; i++) {
            add(children.get(i), rows[i] == 0 ? row : rows[i], watched);
        }
    }

    /** An element with a sibling of its own name is a record, named by its id or else by its first fields. */
    private static List<String> namingValues(Element element) {
        Element first = element.firstElementChild();
        if (first == null
                || Stream.of(element.previousElementSibling(), element.nextElementSibling())
                        .noneMatch(other -> other != null && other.nameIs(element.normalName()))) {
            return List.of();
        }
        return RowNames.ID_FIELDS.stream()
                .map(name -> element.hasAttr(name) ? element.attr(name) : childText(element, name))
                .filter(id -> !id.isEmpty())
                .findFirst()
                .map(List::of)
                .orElseGet(
                        () -> element.children().stream().map(Element::ownText).toList());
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
