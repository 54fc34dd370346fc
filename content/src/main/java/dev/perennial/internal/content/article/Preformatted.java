package dev.perennial.internal.content.article;

import com.google.common.base.CharMatcher;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jsoup.nodes.Element;
import org.jsoup.nodes.TextNode;

/** Reads a {@code pre} element. */
final class Preformatted {
    private static final CharMatcher CONTROLS =
            CharMatcher.javaIsoControl().and(CharMatcher.noneOf("\n\t")).precomputed();
    private static final Pattern LANGUAGE = Pattern.compile("\\blang(?:uage)?-([\\w+#-]{1,30})");

    private Preformatted() {}

    /** With their indentation, and without control characters, which a terminal would obey. */
    static List<String> lines(Element pre) {
        StringBuilder text = new StringBuilder();
        pre.forEachNode(node -> {
            if (node instanceof TextNode words) {
                text.append(CONTROLS.removeFrom(words.getWholeText()));
            } else if (node.nameIs("br")
                    || (node.nameIs("div") && !text.isEmpty() && text.charAt(text.length() - 1) != '\n')) {
                text.append('\n');
            }
        });
        return text.toString()
                .stripTrailing()
                .lines()
                .dropWhile(String::isBlank)
                .toList();
    }

    /** As the HTML Standard suggests to mark it. Empty if it is not marked. */
    static String language(Element pre) {
        Element code = pre.firstElementChild();
        Matcher name = LANGUAGE.matcher(pre.className() + " " + (code == null ? "" : code.className()));
        return name.find() ? name.group(1) : "";
    }
}
