package dev.perennial.internal.content.charset;

import java.nio.charset.Charset;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The HTML Standard's prescan for a meta element that names a charset. Browsers also obey one that they meet later,
 * while parsing, so the scan goes on past the first 1024 bytes, and from there passes over scripts as a parser would.
 */
final class MetaCharsetScanner {
    private static final int PRESCAN_BYTES = 1024;
    private static final String SPACE = "\t\n\f\r ";
    private static final Pattern CONTENT_CHARSET =
            Pattern.compile("(?i)charset\\s*+=\\s*+(?:\"([^\"]*+)\"|'([^']*+)'|([^\\s;\"'][^\\s;]*+))?");

    private record Attribute(String name, String value) {}

    private final String text;
    private int at;

    private MetaCharsetScanner(String text) {
        this.text = text;
    }

    /** Takes one char per byte. */
    static Optional<Charset> of(String head) {
        return new MetaCharsetScanner(head).scan();
    }

    private Optional<Charset> scan() {
        for (at = text.indexOf('<'); at >= 0; at = text.indexOf('<', at + 1)) {
            int start = at;
            if (text.startsWith("<!--", at)) {
                skipTo("-->", at + 2);
            } else if (opens(at, "<meta")) {
                at += "<meta".length();
                Optional<Charset> charset = meta();
                if (charset.isPresent()) {
                    return charset;
                }
            } else if (isLetter(at + 1) || (text.startsWith("</", at) && isLetter(at + 2))) {
                skipUntil(SPACE + ">");
                while (attribute() != null) {
                    // Read only to find the end of the tag.
                }
                if (start >= PRESCAN_BYTES && opens(start, "<script")) {
                    skipTo("</script", at);
                }
            } else if (text.startsWith("<!", at) || text.startsWith("</", at) || text.startsWith("<?", at)) {
                skipTo(">", at);
            }
        }
        return Optional.empty();
    }

    private Optional<Charset> meta() {
        Map<String, String> attributes = new HashMap<>();
        for (Attribute attribute = attribute(); attribute != null; attribute = attribute()) {
            attributes.putIfAbsent(attribute.name().toLowerCase(Locale.ROOT), attribute.value());
        }
        if (at >= text.length()) {
            return Optional.empty();
        }
        String label = attributes.get("charset");
        if (label != null) {
            return EncodingLabels.charset(label);
        }
        Matcher content = CONTENT_CHARSET.matcher(attributes.getOrDefault("content", ""));
        if (!"content-type".equalsIgnoreCase(attributes.get("http-equiv")) || !content.find()) {
            return Optional.empty();
        }
        return Stream.of(content.group(1), content.group(2), content.group(3))
                .filter(Objects::nonNull)
                .findFirst()
                .flatMap(EncodingLabels::charset);
    }

    private @Nullable Attribute attribute() {
        skipAll(SPACE + "/");
        if (at >= text.length() || text.charAt(at) == '>') {
            return null;
        }
        int start = at++;
        skipUntil(SPACE + "/>=");
        String name = text.substring(start, at);
        skipAll(SPACE);
        if (!text.startsWith("=", at)) {
            return new Attribute(name, "");
        }
        at++;
        skipAll(SPACE);
        boolean quoted = text.startsWith("\"", at) || text.startsWith("'", at);
        String ends = quoted ? String.valueOf(text.charAt(at++)) : SPACE + ">";
        start = at;
        skipUntil(ends);
        String value = text.substring(start, at);
        at = Math.min(text.length(), quoted ? at + 1 : at);
        return new Attribute(name, value);
    }

    private boolean opens(int index, String tag) {
        int next = index + tag.length();
        return text.regionMatches(true, index, tag, 0, tag.length())
                && next < text.length()
                && (SPACE + "/>").indexOf(text.charAt(next)) >= 0;
    }

    private boolean isLetter(int index) {
        return index < text.length() && (text.charAt(index) | 0x20) >= 'a' && (text.charAt(index) | 0x20) <= 'z';
    }

    private void skipTo(String end, int from) {
        int found = text.indexOf(end, from);
        at = found < 0 ? text.length() : found;
    }

    private void skipAll(String chars) {
        while (at < text.length() && chars.indexOf(text.charAt(at)) >= 0) {
            at++;
        }
    }

    private void skipUntil(String chars) {
        while (at < text.length() && chars.indexOf(text.charAt(at)) < 0) {
            at++;
        }
    }
}
