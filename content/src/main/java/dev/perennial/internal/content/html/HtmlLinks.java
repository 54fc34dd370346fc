package dev.perennial.internal.content.html;

import dev.perennial.internal.content.document.DocumentBuilder;
import dev.perennial.internal.content.document.RobotsDirectives;
import dev.perennial.internal.content.link.CssLinks;
import dev.perennial.internal.content.link.HeaderLinks;
import dev.perennial.internal.content.link.LinkCollector;
import dev.perennial.internal.content.link.LinkRelations;
import java.util.Optional;
import org.jsoup.nodes.Element;
import org.jspecify.annotations.Nullable;

/** The links, requisites, base and robots directives that the elements of a page give. */
final class HtmlLinks {
    private final LinkCollector links;
    private final RobotsDirectives robots;
    private @Nullable String base;

    HtmlLinks(DocumentBuilder document) {
        links = document.links();
        robots = document.robots();
    }

    /** The href of the first base element that has one. */
    Optional<String> base() {
        return Optional.ofNullable(base);
    }

    void read(Element element) {
        if (element.nameIs("style")) {
            CssLinks.read(element.data() + element.wholeOwnText(), links);
        }
        if (element.attributesSize() == 0) {
            return;
        }
        switch (element.normalName()) {
            case "a", "area" -> links.page(element.attr("href"));
            case "frame", "iframe" -> links.frame(element.attr("src"));
            case "img", "source" -> {
                // Scripts that load images late keep the real URLs in data- attributes.
                requisites(element, "src", "data-src");
                srcset(element.attr("srcset"));
                srcset(element.attr("data-srcset"));
            }
            case "script", "audio", "track", "embed" -> requisites(element, "src");
            case "video" -> requisites(element, "src", "poster");
            case "object" -> requisites(element, "data");
            case "image", "use" -> requisites(element, "href", "xlink:href");
            case "body", "table", "td", "th" -> requisites(element, "background");
            case "input" -> {
                if (element.attr("type").equalsIgnoreCase("image")) {
                    requisites(element, "src");
                }
            }
            case "link" -> {
                LinkRelations.add(element.attr("href"), element.attr("rel"), element.attr("type"), links);
                srcset(element.attr("imagesrcset"));
            }
            case "meta" -> {
                robots.readMeta(element.attr("name"), element.attr("content"));
                if (element.attr("http-equiv").strip().equalsIgnoreCase("refresh")) {
                    HeaderLinks.refresh(element.attr("content"), links);
                }
            }
            case "base" -> {
                if (base == null && element.hasAttr("href")) {
                    base = element.attr("href");
                }
            }
            default -> {}
        }
        String style = element.attr("style");
        if (style.indexOf('(') >= 0) {
            CssLinks.read(style, links);
        }
    }

    private void requisites(Element element, String... attributes) {
        for (String attribute : attributes) {
            links.requisite(element.attr(attribute));
        }
    }

    /** A URL in a srcset may hold commas: it ends at white space, and its descriptors at the next comma. */
    private void srcset(String value) {
        int at = 0;
        while (at < value.length()) {
            while (at < value.length() && (value.charAt(at) <= ' ' || value.charAt(at) == ',')) {
                at++;
            }
            int start = at;
            while (at < value.length() && value.charAt(at) > ' ') {
                at++;
            }
            int end = at;
            while (end > start && value.charAt(end - 1) == ',') {
                end--;
            }
            links.requisite(value.substring(start, end));
            if (end == at) {
                int comma = value.indexOf(',', at);
                at = comma < 0 ? value.length() : comma;
            }
        }
    }
}
