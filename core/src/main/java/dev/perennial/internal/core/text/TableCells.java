package dev.perennial.internal.core.text;

import com.google.common.base.CharMatcher;
import com.google.common.base.Splitter;
import dev.perennial.internal.core.InputException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Optional;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;

/** Splits the rows of tables as people and spreadsheets save them. */
public final class TableCells {
    /** White space, with the invisible characters that come along when text is pasted or files are joined. */
    public static final CharMatcher PADDING = CharMatcher.whitespace().or(CharMatcher.anyOf("\uFEFF\u200B\u001A"));

    private static final CharMatcher EMPTY_ROW = PADDING.or(CharMatcher.anyOf(",;|\""));

    private TableCells() {}

    /** Spreadsheets save an empty row as its delimiters. */
    public static boolean isEmptyRow(String row) {
        return EMPTY_ROW.matchesAllOf(row);
    }

    /** The cells without their quotes and padding. Empty if the quoting is not that of RFC 4180. */
    public static Optional<List<String>> split(String record, char delimiter) {
        if (record.indexOf('"') < 0) {
            return Optional.of(splitPlainly(record, delimiter));
        }
        CSVFormat format = CSVFormat.RFC4180
                .builder()
                .setDelimiter(delimiter)
                .setIgnoreSurroundingSpaces(true)
                .get();
        try (CSVParser csv = CSVParser.parse(record, format)) {
            return csv.stream()
                    .findFirst()
                    .map(row -> row.stream().map(PADDING::trimFrom).toList());
        } catch (IOException | UncheckedIOException badQuoting) {
            return Optional.empty();
        }
    }

    /** Takes quotation marks for ordinary characters. */
    public static List<String> splitPlainly(String record, char delimiter) {
        return Splitter.on(delimiter).trimResults(PADDING).splitToList(record);
    }

    /** Empty if the row has no such column. */
    public static String at(List<String> cells, int column) {
        return column >= 0 && column < cells.size() ? cells.get(column) : "";
    }

    /** Refuses a row that has values beyond the header's columns. */
    public static void requireWidth(List<String> cells, int width, char delimiter) {
        if (cells.stream().skip(width).anyMatch(cell -> !cell.isEmpty())) {
            throw new InputException(
                    "there are more columns than in the header; quote a value that contains '" + delimiter + "'");
        }
    }
}
