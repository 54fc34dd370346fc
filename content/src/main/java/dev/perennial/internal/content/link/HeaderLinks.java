package dev.perennial.internal.content.link;

import dev.perennial.internal.core.url.HeaderUrls;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The links in a response's Link (RFC 8288) and Refresh headers. */
public final class HeaderLinks {
    private static final Pattern TARGET_OR_PARAMETER =
            Pattern.compile("<([^<>]*+)>|;\\s*+([\\w*-]++)\\s*+=\\s*+(?:\"([^\"]*+)\"|([^;,]*+))");
    private static final Pattern REFRESH = Pattern.compile(
            "(?is)\\s*+[\\d.]++(?=[\\s;,])\\s*+[;,]?+\\s*+(?:url\\s*+=\\s*+)?+(?:'([^']*+)|\"([^\"]*+)|(.*+))");

    private HeaderLinks() {}

    public static void read(List<String> linkValues, List<String> refreshValues, LinkCollector links) {
        linkValues.forEach(value -> link(HeaderUrls.escapeBytes(value), links));
        refreshValues.forEach(value -> refresh(HeaderUrls.escapeBytes(value), links));
    }

    /** Reads a value such as {@code 0; url=next.html}, of the header or of a meta element. */
    public static void refresh(String value, LinkCollector links) {
        Matcher refresh = REFRESH.matcher(value);
        if (refresh.lookingAt()) {
            links.page(refresh.group(refresh.start(1) >= 0 ? 1 : refresh.start(2) >= 0 ? 2 : 3));
        }
    }

    private static void link(String value, LinkCollector links) {
        String target = "";
        String rel = "";
        String type = "";
        Matcher part = TARGET_OR_PARAMETER.matcher(value);
        while (part.find()) {
            if (part.start(1) >= 0) {
                LinkRelations.add(target, rel, type, links);
                target = part.group(1);
                rel = "";
                type = "";
            } else if (part.group(2).equalsIgnoreCase("rel") && rel.isEmpty()) {
                rel = part.group(part.start(3) >= 0 ? 3 : 4);
            } else if (part.group(2).equalsIgnoreCase("type")) {
                type = part.group(part.start(3) >= 0 ? 3 : 4);
            }
        }
        LinkRelations.add(target, rel, type, links);
    }
}
