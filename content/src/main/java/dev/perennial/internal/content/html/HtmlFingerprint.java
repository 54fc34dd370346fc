package dev.perennial.internal.content.html;

import dev.perennial.internal.content.document.FingerprintBuilder;
import java.util.Set;
import org.jsoup.nodes.Element;
import org.jsoup.nodes.Node;
import org.jsoup.nodes.TextNode;
import org.jsoup.select.NodeFilter;

/** Feeds a page's text and images to its fingerprint, without its menus, side bars and footers. */
final class HtmlFingerprint implements NodeFilter {
    private static final Set<String> PIXEL_SIZES = Set.of("0", "1", "2");

    private final FingerprintBuilder fingerprint;
    private int openLinks;

    HtmlFingerprint(FingerprintBuilder fingerprint) {
        this.fingerprint = fingerprint;
    }

    @Override
    public FilterResult head(Node node, int depth) {
        if (node instanceof TextNode words) {
            fingerprint.add(words.getWholeText(), openLinks > 0);
        } else if (node instanceof Element element) {
            switch (element.normalName()) {
                case "nav", "aside", "footer", "style", "noscript", "template", "select" -> {
                    return FilterResult.SKIP_ENTIRELY;
                }
                case "script" -> {
                    // A page that a script builds may differ from the next in nothing else.
                    if (element.attr("type").endsWith("json")) {
                        fingerprint.addData(element.data());
                    }
                    return FilterResult.SKIP_ENTIRELY;
                }
                case "a" -> openLinks++;
                case "img", "iframe", "frame", "video", "audio", "source", "embed" -> {
                    if (!PIXEL_SIZES.contains(element.attr("height"))) {
                        fingerprint.addImage(element.attr(element.hasAttr("data-src") ? "data-src" : "src"));
                    }
                }
                default -> endBlock(element);
            }
        }
        return FilterResult.CONTINUE;
    }

    @Override
    public FilterResult tail(Node node, int depth) {
        if (node instanceof Element element) {
            if (element.nameIs("a")) {
                openLinks--;
            } else {
                endBlock(element);
            }
        }
        return FilterResult.CONTINUE;
    }

    private void endBlock(Element element) {
        if (HtmlTags.isBlock(element.normalName())) {
            fingerprint.endSentence();
        }
    }
}
