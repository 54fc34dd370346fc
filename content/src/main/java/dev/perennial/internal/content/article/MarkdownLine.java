package dev.perennial.internal.content.article;

import dev.perennial.internal.content.document.TextBuffer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Gathers one line of Markdown, in which whatever the page wrote as text stays text. */
final class MarkdownLine {
    private static final Pattern SPECIAL =
            Pattern.compile("[\\\\`*\\[\\]<|~]|&(?=#?\\w+;)|(?<![\\p{L}\\d])_|_(?![\\p{L}\\d])|(?<!\\S)#");
    private static final Pattern BLOCK_START = Pattern.compile("\\d{1,9}(?=[.)]( |$))|(?=[-+=>:])");
    private static final Pattern BACKTICKS = Pattern.compile("`+");

    private final StringBuilder out = new StringBuilder();
    /** Text is escaped a run at a time, as markup may be spread over several nodes. */
    private final StringBuilder run = new StringBuilder();

    private boolean space;
    private boolean inCode;
    private boolean inCell;
    private String target = "";
    private boolean linkOpen;

    static String escape(String text) {
        return SPECIAL.matcher(text).replaceAll("\\\\$0");
    }

    /** More backticks than the code has in a row. */
    static String fence(String code, int least) {
        int longest = BACKTICKS
                .matcher(code)
                .results()
                .mapToInt(ticks -> ticks.end() - ticks.start())
                .max()
                .orElse(0);
        return "`".repeat(Math.max(least, longest + 1));
    }

    void text(String text) {
        run.append(text);
    }

    void separateWords() {
        if (run.isEmpty()
                ? !out.isEmpty() && out.charAt(out.length() - 1) == ')'
                : Character.isLetterOrDigit(run.charAt(run.length() - 1))) {
            run.append(' ');
        }
    }

    void setCode(boolean code) {
        endRun();
        inCode = code;
    }

    void setInCell(boolean cell) {
        inCell = cell;
    }

    /** What follows links there, on later lines too. An empty URL ends the link. */
    void setLink(String url) {
        endRun();
        closeLink();
        target = url;
    }

    void image(String description, String url) {
        endRun();
        append("![" + escape(description) + "](" + destination(url) + ")");
    }

    /** Returns the line and starts another. */
    String take() {
        endRun();
        closeLink();
        Matcher start = BLOCK_START.matcher(out);
        if (!inCell && start.lookingAt()) {
            out.insert(start.end(), '\\');
        }
        String line = out.toString();
        out.setLength(0);
        return line;
    }

    private void endRun() {
        if (run.isEmpty()) {
            return;
        }
        String text = TextBuffer.normalize(run.toString());
        space |= isSpace(run.charAt(0));
        if (!text.isEmpty()) {
            append(inCode ? codeSpan(text) : escape(text));
        }
        space |= isSpace(run.charAt(run.length() - 1));
        run.setLength(0);
    }

    private void append(String markdown) {
        char last = out.isEmpty() ? ' ' : out.charAt(out.length() - 1);
        boolean opensLink = !target.isEmpty() && !linkOpen;
        // Pieces that touch could make markup together: two code spans, or an entity.
        boolean joins = !opensLink && ((last == '`' && markdown.startsWith("`")) || last == '&');
        if (!out.isEmpty() && (space || joins)) {
            out.append(' ');
        } else if (opensLink && last == '!') {
            out.insert(out.length() - 1, '\\');
        }
        space = false;
        linkOpen |= opensLink;
        out.append(opensLink ? "[" : "").append(markdown);
    }

    private void closeLink() {
        if (linkOpen) {
            out.append("](").append(destination(target)).append(')');
            linkOpen = false;
        }
    }

    private String codeSpan(String code) {
        String fence = fence(code, 1);
        String padding = fence.length() > 1 ? " " : "";
        return fence + padding + (inCell ? code.replace("|", "\\|") : code) + padding + fence;
    }

    static String destination(String url) {
        StringBuilder safe = new StringBuilder();
        url.chars()
                .forEach(c -> safe.append(c <= ' ' || "()<>\\|`\"".indexOf(c) >= 0 ? "%%%02X".formatted(c) : (char) c));
        return safe.toString();
    }

    private static boolean isSpace(char c) {
        return c <= ' ' || Character.isSpaceChar(c);
    }
}
