package dev.perennial.internal.content.document;

/** Gathers text as it reads: white space and control characters become single spaces, and none is left at the ends. */
public final class TextBuffer {
    /** One more than a document may hold, so that the excess is noticed. */
    private static final int MAX_CHARS = DocumentBuilder.MAX_TEXT_CHARS + 1;

    private static final char SOFT_HYPHEN = 0xad;
    private static final char ZERO_WIDTH_SPACE = 0x200b;
    private static final char BYTE_ORDER_MARK = 0xfeff;

    private final StringBuilder text = new StringBuilder();
    private boolean space;
    private boolean spaceBetweenWords;

    public static String normalize(String raw) {
        TextBuffer buffer = new TextBuffer();
        buffer.append(raw, 0, raw.length());
        return buffer.take();
    }

    public static String normalize(String raw, int limit) {
        String text = normalize(raw);
        if (text.length() <= limit) {
            return text;
        }
        return text.substring(0, Character.isLowSurrogate(text.charAt(limit)) ? limit - 1 : limit);
    }

    public void append(String raw, int from, int to) {
        int at = from;
        while (at < to && text.length() < MAX_CHARS) {
            char c = raw.charAt(at);
            if (isBlank(c)) {
                space |= c != SOFT_HYPHEN && c != ZERO_WIDTH_SPACE && c != BYTE_ORDER_MARK;
                at++;
                continue;
            }
            int end = endOfCleanRun(raw, at, Math.min(to, at + MAX_CHARS - text.length()));
            if (!text.isEmpty() && (space || (spaceBetweenWords && joinsWords(c)))) {
                text.append(' ');
            }
            // A whole string is copied in bulk, a part of one char by char.
            text.append(raw.substring(at, end));
            space = false;
            spaceBetweenWords = false;
            at = end;
        }
    }

    /** Puts a space here if a word would otherwise run into the next. */
    public void separateWords() {
        spaceBetweenWords = true;
    }

    public int length() {
        return text.length();
    }

    public String from(int start) {
        return text.substring(start).strip();
    }

    /** Returns the text and starts again. */
    public String take() {
        String taken = text.toString();
        text.setLength(0);
        return taken;
    }

    private boolean joinsWords(char next) {
        return Character.isLetterOrDigit(next) && Character.isLetterOrDigit(text.charAt(text.length() - 1));
    }

    private static int endOfCleanRun(String raw, int from, int to) {
        int end = from + 1;
        while (end < to) {
            char c = raw.charAt(end);
            if (isBlank(c) && (c != ' ' || end + 1 == to || isBlank(raw.charAt(end + 1)))) {
                break;
            }
            end++;
        }
        return end;
    }

    private static boolean isBlank(char c) {
        return c < 0x7f
                ? c <= ' '
                : c <= 0xa0
                        || c == SOFT_HYPHEN
                        || c == ZERO_WIDTH_SPACE
                        || c == BYTE_ORDER_MARK
                        || Character.isSpaceChar(c);
    }
}
