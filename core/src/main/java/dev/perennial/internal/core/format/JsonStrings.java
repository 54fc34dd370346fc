package dev.perennial.internal.core.format;

import java.util.HexFormat;

/** Quotes text for JSON without loading a library, for what must be written at start-up or when all else has failed. */
public final class JsonStrings {
    private JsonStrings() {}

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
}
