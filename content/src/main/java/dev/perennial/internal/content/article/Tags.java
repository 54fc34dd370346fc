package dev.perennial.internal.content.article;

import dev.perennial.internal.content.html.HtmlTags;
import java.util.Locale;
import java.util.Set;
import org.jsoup.nodes.Element;

/** How a browser lays out an element when the page has no style sheet. */
final class Tags {

    private static final Set<String> WITHOUT_TEXT = Set.of(
            "head",
            "script",
            "style",
            "template",
            "title",
            "iframe",
            "noembed",
            "noframes",
            "rp",
            "rt",
            "svg",
            "canvas",
            "video",
            "audio",
            "object",
            "select",
            "textarea",
            "datalist",
            "annotation");

    private Tags() {}

    static boolean isBlock(Element element) {
        return switch (element.normalName()) {
            case "thead", "tbody", "tfoot" -> true;
            // These end a block that is compared, but stand within a paragraph that is read.
            case "br", "marquee", "noscript", "option", "textarea" -> false;
            default -> HtmlTags.isBlock(element.normalName());
        };
    }

    static boolean hasNoText(Element element) {
        return WITHOUT_TEXT.contains(element.normalName());
    }

    /** From 1 to 6, or 0 if it is no heading. */
    static int headingLevel(Element element) {
        String tag = element.normalName();
        return tag.length() == 2 && tag.charAt(0) == 'h' && tag.charAt(1) >= '1' && tag.charAt(1) <= '6'
                ? tag.charAt(1) - '0'
                : 0;
    }

    static boolean isMain(Element element) {
        return element.nameIs("main") || element.attr("role").equals("main");
    }

    static boolean isCell(Element element) {
        return element.nameIs("td") || element.nameIs("th");
    }

    /** Two of these side by side are nearly always set apart by a style sheet. */
    static boolean startsNewWord(Element element) {
        return (element.nameIs("a") || element.nameIs("time") || element.nameIs("label") || element.nameIs("button"))
                && element.previousSibling() instanceof Element;
    }

    static boolean isHidden(Element element) {
        if (element.hasAttr("hidden")) {
            return !element.attr("hidden").equals("until-found");
        }
        String style = element.attr("style").toLowerCase(Locale.ROOT).replace(" ", "");
        return style.contains("display:none") || style.contains("visibility:hidden");
    }
}
