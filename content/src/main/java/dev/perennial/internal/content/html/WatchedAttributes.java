package dev.perennial.internal.content.html;

import dev.perennial.internal.content.document.TextBlock;
import dev.perennial.internal.content.document.TextBuffer;
import dev.perennial.internal.content.watch.SelectedParts;
import dev.perennial.internal.proto.BlockKind;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.jsoup.nodes.Attribute;
import org.jsoup.nodes.Element;
import org.jsoup.nodes.TextNode;

/** The attributes that count inside a watched element: where it leads, what it shows and what state it is in. */
final class WatchedAttributes {
    private static final int MAX_LABEL_CHARS = 40;
    private static final int MAX_LABEL_NODES = 16;
    private static final Set<String> VALUES = Set.of(
            "href",
            "src",
            "srcset",
            "data-src",
            "poster",
            "action",
            "value",
            "content",
            "aria-disabled",
            "aria-checked",
            "aria-pressed",
            "aria-selected");
    private static final Set<String> STATES = Set.of("disabled", "checked", "selected", "readonly", "hidden");

    private WatchedAttributes() {}

    /** Each reads as {@code a[href]: /fees.pdf} or {@code button[disabled]: Book}. */
    static List<TextBlock> of(Element element, boolean insideWatched, SelectedParts selected, int path) {
        List<String> texts = new ArrayList<>();
        // Scripts are not shown, and hidden fields hold tokens.
        boolean shown = insideWatched
                && !element.nameIs("script")
                && !element.attr("type").equalsIgnoreCase("hidden");
        for (Attribute attribute : element.attributes()) {
            String name = attribute.getKey();
            boolean usual = (shown || selected.watches(element)) && (VALUES.contains(name) || STATES.contains(name));
            if ((usual || selected.watches(element, name)) && !selected.ignores(element, name)) {
                texts.add("[" + name + "]"
                        + (STATES.contains(name) ? labelOf(element, selected) : ": " + attribute.getValue()));
            }
        }
        if (shown && element.hasClass("disabled") && !selected.ignores(element, "class")) {
            texts.add(".disabled" + labelOf(element, selected));
        }
        if (element.nameIs("script") && selected.watches(element)) {
            texts.add(": " + element.data());
        }
        return texts.stream()
                .sorted()
                .map(text -> TextBlock.of(
                        TextBuffer.normalize(element.normalName() + text), path + 1, BlockKind.BLOCK_KIND_ATTRIBUTE))
                .toList();
    }

    /** Tells whose state it is, or a state that goes from one button to the next would be no change. */
    private static String labelOf(Element element, SelectedParts selected) {
        String label = element.nodeStream()
                .limit(MAX_LABEL_NODES)
                .takeWhile(node -> !(node instanceof Element inner && selected.ignores(inner)))
                .map(node -> node instanceof TextNode text ? text.getWholeText() : "")
                .filter(text -> !text.isBlank())
                .findFirst()
                .orElse(element.attr("value"));
        return label.isEmpty() ? "" : ": " + TextBuffer.normalize(label, MAX_LABEL_CHARS);
    }
}
