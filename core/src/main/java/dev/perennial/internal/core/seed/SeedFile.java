package dev.perennial.internal.core.seed;

import dev.perennial.internal.core.InputException;
import dev.perennial.internal.core.text.TableCells;
import dev.perennial.internal.core.text.TextLines;
import dev.perennial.internal.core.text.TextLines.Line;
import dev.perennial.internal.core.url.UrlCanonicalizer;
import dev.perennial.internal.proto.Link;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads a list of seeds as plain text, CSV or JSON Lines, one line at a time, so that its length does not matter. */
public final class SeedFile {
    /** Is told of every line that is not blank, a comment, a title or a header, in order. */
    public interface Listener {
        /** May refuse the seed with an {@link InputException}, which makes its line a bad one. */
        void seed(Link seed);

        void badLine(long number, String reason);
    }

    private record BadLine(long number, String reason) {}

    private static final int MAX_TITLE_LINES = 20;
    private static final int MAX_LINES_IN_ROW = 50;
    private static final Pattern TRAILING_COMMENT = Pattern.compile("\\s#");

    private final TextLines lines;
    private final UrlCanonicalizer canonicalizer;
    private final Listener listener;

    /** Bad lines before the first seed, which turn out to be a title if a header follows. */
    private final List<BadLine> pendingBadLines = new ArrayList<>();

    private @Nullable SeedColumns columns;
    private boolean inPreamble = true;

    private SeedFile(TextLines lines, UrlCanonicalizer canonicalizer, Listener listener) {
        this.lines = lines;
        this.canonicalizer = canonicalizer;
        this.listener = listener;
    }

    public static void read(InputStream in, UrlCanonicalizer canonicalizer, Listener listener) throws IOException {
        new SeedFile(new TextLines(in), canonicalizer, listener).readAll();
    }

    private void readAll() throws IOException {
        for (Line line = lines.next(); line != null; line = lines.next()) {
            String text = TableCells.PADDING.trimFrom(line.text());
            if (text.startsWith("#")) {
                // Some tools write the header as a comment, and some tables start with a column named "#".
                if (inPreamble && columns == null) {
                    columns = SeedColumns.ofHeader(text)
                            .filter(found -> found.weight() >= 0
                                    || found.interval() >= 0
                                    || found.header().get(0).equals("#"))
                            .orElse(null);
                }
            } else if (!TableCells.isEmptyRow(text)) {
                readLine(line, text);
            }
        }
        endPreamble();
    }

    private void readLine(Line line, String text) throws IOException {
        Link seed;
        try {
            seed = parse(line, text);
        } catch (InputException e) {
            if (line.isTooLong() || !takeHeader(line.text())) {
                pendingBadLines.add(new BadLine(line.number(), String.valueOf(e.getMessage())));
                if (!inPreamble || pendingBadLines.size() > MAX_TITLE_LINES) {
                    endPreamble();
                }
            }
            return;
        }
        endPreamble();
        try {
            listener.seed(seed);
        } catch (InputException e) {
            listener.badLine(line.number(), String.valueOf(e.getMessage()));
        }
    }

    private Link parse(Line line, String text) throws IOException {
        if (line.isTooLong()) {
            throw SeedCodec.tooLong();
        }
        if (columns == null && text.startsWith("{")) {
            return SeedCodec.parseJson(text, canonicalizer);
        }
        SeedColumns.Row row =
                columns == null ? SeedColumns.guess(withoutComment(text)) : columns.read(wholeRow(line, columns));
        return SeedCodec.parse(row.url(), row.weight(), row.interval(), canonicalizer);
    }

    private boolean takeHeader(String text) {
        SeedColumns found = SeedColumns.ofHeader(text).orElse(null);
        if (found == null) {
            return false;
        }
        boolean isTable = found.header().size() > 1;
        if (inPreamble || (columns == null && isTable)) {
            columns = isTable ? found : null;
            pendingBadLines.clear();
            return true;
        }
        // Files that were joined repeat their header.
        return found.equals(columns);
    }

    /** A quoted cell may run over several lines. If it never ends, the following lines are rows of their own. */
    private String wholeRow(Line first, SeedColumns layout) throws IOException {
        StringBuilder row = new StringBuilder(first.text());
        List<Line> more = new ArrayList<>();
        while (!layout.isComplete(row.toString())) {
            Line next = more.size() < MAX_LINES_IN_ROW && row.length() < SeedCodec.MAX_LENGTH ? lines.next() : null;
            if (next == null) {
                lines.unread(more);
                return first.text();
            }
            more.add(next);
            row.append('\n').append(next.text());
        }
        return row.toString();
    }

    private static String withoutComment(String text) {
        Matcher comment = TRAILING_COMMENT.matcher(text);
        return comment.find() ? TableCells.PADDING.trimFrom(text.substring(0, comment.start())) : text;
    }

    private void endPreamble() {
        inPreamble = false;
        pendingBadLines.forEach(bad -> listener.badLine(bad.number(), bad.reason()));
        pendingBadLines.clear();
    }
}
