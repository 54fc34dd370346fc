package dev.perennial.internal.cli;

import dev.perennial.internal.core.format.Timestamps;
import java.time.Instant;
import java.util.HexFormat;

/** One event as a line of JSON. It loads no library, since it is needed first and must work when all else has failed. */
public final class JsonLine {
    private final StringBuilder text = new StringBuilder("{");

    JsonLine(Instant time, String level, String message) {
        with("time", Timestamps.text(time)).with("level", level).with("message", message);
    }

    JsonLine with(String name, String value) {
        text.append(text.length() > 1 ? "," : "")
                .append(quote(name))
                .append(':')
                .append(quote(value));
        return this;
    }

    /** A JSON string of printable ASCII alone, so that no terminal or collector can misread crawled text. */
    public static String quote(String value) {
        StringBuilder quoted = new StringBuilder("\"");
        value.codePoints().forEach(c -> {
            if (c == '"' || c == '\\') {
                quoted.append('\\').append((char) c);
            } else if (c >= ' ' && c <= '~') {
                quoted.append((char) c);
            } else {
                // Strict parsers refuse half a surrogate pair.
                for (char unit : Character.toChars(Character.getType(c) == Character.SURROGATE ? 0xFFFD : c)) {
                    quoted.append("\\u").append(HexFormat.of().toHexDigits(unit));
                }
            }
        });
        return quoted.append('"').toString();
    }

    @Override
    public String toString() {
        return text + "}";
    }
}
