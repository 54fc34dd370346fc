package dev.perennial.internal.content.html;

import dev.perennial.internal.proto.BlockKind;
import java.util.Set;
import org.jsoup.nodes.Element;

/** What HTML's own tags and attributes mean for text. */
public final class HtmlTags {
    private static final Set<String> BLOCKS = Set.of(
            "address",
            "article",
            "aside",
            "blockquote",
            "body",
            "br",
            "caption",
            "center",
            "dd",
            "details",
            "dialog",
            "div",
            "dl",
            "dt",
            "fieldset",
            "figcaption",
            "figure",
            "footer",
            "form",
            "h1",
            "h2",
            "h3",
            "h4",
            "h5",
            "h6",
            "header",
            "hgroup",
            "hr",
            "legend",
            "li",
            "main",
            "marquee",
            "menu",
            "nav",
            "noscript",
            "ol",
            "option",
            "p",
            "pre",
            "section",
            "summary",
            "table",
            "td",
            "textarea",
            "th",
            "tr",
            "ul");
    private static final Set<String> WITHOUT_TEXT =
            Set.of("script", "style", "template", "title", "iframe", "noembed", "noframes", "rp");

    /** Their classes describe the whole page, and their ids are made from their text. */
    private static final Set<String> CLASS_AND_ID_IGNORED =
            Set.of("html", "body", "main", "article", "h1", "h2", "h3", "h4", "h5", "h6", "dt");

    private static final Set<String> SPACED = Set.of("a", "span", "time", "button", "label", "small", "text");

    private HtmlTags() {}

    public static boolean isBlock(String tag) {
        return BLOCKS.contains(tag);
    }

    static boolean hasNoText(String tag) {
        return WITHOUT_TEXT.contains(tag);
    }

    static boolean hasUsefulClassAndId(String tag) {
        return !CLASS_AND_ID_IGNORED.contains(tag);
    }

    /** Two of these side by side are nearly always set apart by a style sheet. */
    static boolean isSpaced(String tag) {
        return SPACED.contains(tag);
    }

    static BlockKind kind(String tag, BlockKind outer) {
        return switch (tag) {
            case "h1" -> BlockKind.BLOCK_KIND_TITLE;
            case "h2", "h3", "h4", "h5", "h6" -> BlockKind.BLOCK_KIND_HEADING;
            case "li", "dd", "dt", "option" -> BlockKind.BLOCK_KIND_ITEM;
            case "td", "th" -> BlockKind.BLOCK_KIND_CELL;
            case "p", "pre", "blockquote" ->
                outer == BlockKind.BLOCK_KIND_OTHER ? BlockKind.BLOCK_KIND_PARAGRAPH : outer;
            default -> outer;
        };
    }

    static ElementPurpose purpose(Element element) {
        ElementPurpose byTag = ofTagOrRole(element.normalName());
        if (element.attributesSize() == 0) {
            return byTag;
        }
        String style = element.attr("style");
        if (element.hasAttr("hidden") || style.contains("display:none") || style.contains("display: none")) {
            byTag = byTag.or(ElementPurpose.HIDDEN);
        }
        if (element.attr("itemprop").equals("price")) {
            return ElementPurpose.PRICE;
        }
        if (element.nameIs("a") && element.attr("rel").contains("sponsored")) {
            return ElementPurpose.LIVE;
        }
        return byTag.or(ofTagOrRole(element.attr("role")));
    }

    private static ElementPurpose ofTagOrRole(String name) {
        return switch (name) {
            case "main" -> ElementPurpose.MAIN;
            case "article" -> ElementPurpose.ARTICLE;
            case "nav", "aside", "footer", "noscript", "navigation", "complementary", "contentinfo", "banner" ->
                ElementPurpose.LANDMARK;
            case "dialog", "alertdialog" -> ElementPurpose.DIALOG;
            case "header", "menu", "menubar", "search" -> ElementPurpose.EDGE;
            case "timer" -> ElementPurpose.LIVE;
            default -> ElementPurpose.NONE;
        };
    }
}
