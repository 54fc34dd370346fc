package dev.perennial.internal.content;

import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A Content-Type header.
 *
 * @param essence the type and subtype in lower case; empty if there is none
 * @param charset the label as given; empty if there is none
 */
public record ContentType(String essence, String charset) {
    static final ContentType UNKNOWN = new ContentType("", "");

    private static final Pattern ESSENCE = Pattern.compile("[\\s\"]*+([\\w.+-]++/[\\w.+-]++)");
    private static final Pattern CHARSET = Pattern.compile("(?i);\\s*+charset\\s*+=\\s*+[\"']?([^\\s\"';,]++)");

    /** Of several, the last valid one counts. It inherits a charset from an earlier one of the same type. */
    public static ContentType of(List<String> headers) {
        ContentType type = UNKNOWN;
        for (String header : headers) {
            Matcher essence = ESSENCE.matcher(header);
            if (essence.lookingAt()) {
                String name = essence.group(1).toLowerCase(Locale.ROOT);
                Matcher charset = CHARSET.matcher(header);
                String inherited = name.equals(type.essence) ? type.charset : "";
                type = new ContentType(name, charset.find() ? charset.group(1) : inherited);
            }
        }
        return type;
    }
}
