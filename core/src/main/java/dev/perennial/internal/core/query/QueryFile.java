package dev.perennial.internal.core.query;

import dev.perennial.internal.core.InputException;
import dev.perennial.internal.core.text.TableCells;
import dev.perennial.internal.core.text.TextLines;
import dev.perennial.internal.core.text.TextLines.Line;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads queries and their frequencies from a list or a table, a line at a time. */
public final class QueryFile {
    private static final int MAX_LINES = 1_000_000;
    public static final int MAX_QUERY_CHARS = 1_000;

    private static final int SAMPLE_ROWS = 200;
    private static final int MAX_LINES_IN_ROW = 50;
    /** A hashtag is a query. */
    private static final Pattern COMMENT = Pattern.compile("\\h*#+(?:\\h.*)?");

    private static final Pattern JSON = Pattern.compile("\\h*(?:\\{\\h*(?:\".*)?|\\[\\h*(?:[{\"].*)?)");

    private static final Pattern TOTAL = Pattern.compile("(?i)(?:grand |sub)?(?:totals?|sum|summe|gesamt):?");

    private final TextLines lines;
    private final String name;
    private long rows;
    private double sum;

    private QueryFile(TextLines lines, String name) {
        this.lines = lines;
        this.name = name;
    }

    /**
     * Hands over every query in order, and returns the number of the header's line if there is one. The first bad line
     * ends the reading with an {@link InputException}, as does one that the sink throws.
     *
     * @param name of the file, for errors
     */
    public static OptionalLong read(InputStream in, String name, Consumer<SearchQuery> sink) throws IOException {
        return new QueryFile(new TextLines(in), name).readAll(sink);
    }

    private OptionalLong readAll(Consumer<SearchQuery> sink) throws IOException {
        List<Line> sample = sample();
        QueryLayoutGuess guess = guess(sample);
        lines.unread(sample.subList(guess.header() + 1, sample.size()));
        Optional<Line> header = guess.header() < 0 ? Optional.empty() : Optional.of(sample.get(guess.header()));
        String headerText = header.map(Line::text).orElse("");
        for (Line line = nextRow(); line != null; line = nextRow()) {
            // Files that were joined repeat their header.
            if (!line.text().equals(headerText)) {
                readRow(line, guess.layout(), sink);
            }
        }
        return header.stream().mapToLong(Line::number).findFirst();
    }

    private List<Line> sample() throws IOException {
        List<Line> sample = new ArrayList<>();
        for (Line line = nextRow(); line != null; line = sample.size() < SAMPLE_ROWS ? nextRow() : null) {
            sample.add(line);
        }
        return sample;
    }

    private QueryLayoutGuess guess(List<Line> sample) {
        if (!sample.isEmpty() && JSON.matcher(sample.get(0).text()).matches()) {
            throw new InputException(name + " looks like JSON; save it as CSV, or as one query a line");
        }
        try {
            // The guess tries each row in several ways, which must not take long.
            return QueryLayoutGuess.of(sample.stream()
                    .map(line -> line.text().substring(0, Math.min(line.text().length(), 2 * MAX_QUERY_CHARS)))
                    .toList());
        } catch (InputException e) {
            throw new InputException(name + ": " + e.getMessage(), e);
        }
    }

    private void readRow(Line first, QueryLayout layout, Consumer<SearchQuery> sink) throws IOException {
        String row = first.text();
        for (int more = 0; more < MAX_LINES_IN_ROW && !layout.isComplete(row); more++) {
            Line next = row.length() < TextLines.MAX_LENGTH ? nextLine() : null;
            if (next == null) {
                break;
            }
            row += "\n" + next.text();
        }
        try {
            SearchQuery query = layout.read(row);
            if (query.text().length() > MAX_QUERY_CHARS) {
                throw new InputException("the query is longer than " + MAX_QUERY_CHARS + " characters");
            }
            if (query.text().lines().count() > 2) {
                throw new InputException("a quotation mark is not closed");
            }
            if (!isTotal(query)) {
                rows++;
                sum += query.frequency();
                sink.accept(query);
            }
        } catch (InputException e) {
            throw lineError(first, String.valueOf(e.getMessage()));
        }
    }

    /** A spreadsheet's sum of the rows above, which would pass for the most frequent query of all. */
    private boolean isTotal(SearchQuery query) {
        return rows > 1 && TOTAL.matcher(query.text()).matches() && Math.abs(query.frequency() - sum) <= sum / 100;
    }

    private @Nullable Line nextRow() throws IOException {
        Line line = nextLine();
        while (line != null
                && (TableCells.isEmptyRow(line.text())
                        || COMMENT.matcher(line.text()).matches())) {
            line = nextLine();
        }
        return line;
    }

    private @Nullable Line nextLine() throws IOException {
        Line line = lines.next();
        if (line == null) {
            return null;
        }
        if (line.number() > MAX_LINES) {
            throw new InputException(name + " has more than a million lines; keep the most frequent queries");
        }
        if (line.text().indexOf('\uFFFD') >= 0 || line.text().indexOf('\0') >= 0) {
            throw lineError(line, "it is not UTF-8 or UTF-16 text; save the file as UTF-8");
        }
        if (line.isTooLong()) {
            throw lineError(line, "it is longer than " + TextLines.MAX_LENGTH + " characters");
        }
        return line;
    }

    private InputException lineError(Line line, String reason) {
        return new InputException(name + ", line " + line.number() + ": " + reason);
    }
}
