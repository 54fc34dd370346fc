package dev.perennial.internal.core.text;

import java.util.stream.Collectors;

/** Makes untrusted text safe for one line of a log or terminal. */
public final class PrintableText {
    private PrintableText() {}

    /** Escapes line breaks, terminal controls and the invisible characters that reorder text. */
    public static String of(String text) {
        if (text.codePoints().noneMatch(PrintableText::isUnsafe)) {
            return text;
        }
        return text.codePoints().mapToObj(PrintableText::escape).collect(Collectors.joining());
    }

    /** The same, cut to at most {@code limit} characters and an ellipsis. */
    public static String of(String text, int limit) {
        return text.length() <= limit ? of(text) : of(text.substring(0, limit)) + "...";
    }

    private static String escape(int c) {
        return switch (c) {
            case '\n' -> "\\n";
            case '\r' -> "\\r";
            case '\t' -> "\\t";
            default -> isUnsafe(c) ? String.format("\\u%04x", c) : Character.toString(c);
        };
    }

    /** Whether a character can break a line, control a terminal or reorder the text around it. */
    public static boolean isControl(int c) {
        return Character.isISOControl(c) || (c >= 0x2028 && c <= 0x202E) || (c >= 0x2066 && c <= 0x2069);
    }

    private static boolean isUnsafe(int c) {
        return isControl(c) || Character.getType(c) == Character.SURROGATE;
    }
}
