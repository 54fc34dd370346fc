package dev.perennial.internal.core.query;

import com.google.common.base.CharMatcher;
import dev.perennial.internal.core.InputException;
import dev.perennial.internal.core.text.TableCells;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** How the rows of a file of queries are laid out. */
sealed interface QueryLayout {
    /** In order of precedence, since a comma is also common in queries and numbers. */
    String DELIMITERS = "\t;|,";

    SearchQuery read(String row);

    /** False while a quoted cell is open, so that the row goes on in the next line. */
    default boolean isComplete(String row) {
        return true;
    }

    /** A search log may hold {@code "a phrase" and more} without quoting the cell. */
    static Optional<List<String>> cells(String row, char delimiter) {
        return TableCells.split(row, delimiter)
                .or(() -> CharMatcher.is('"').countIn(row) % 2 == 0
                        ? Optional.of(TableCells.splitPlainly(row, delimiter))
                        : Optional.empty());
    }

    private static List<String> requireCells(String row, char delimiter) {
        return cells(row, delimiter).orElseThrow(() -> new InputException("a quotation mark is not closed"));
    }

    private static InputException noQuery() {
        return new InputException("there is a frequency but no query");
    }

    /** Each line is one search. */
    record Plain() implements QueryLayout {
        @Override
        public SearchQuery read(String row) {
            return new SearchQuery(TableCells.PADDING.trimFrom(row), 1);
        }
    }

    /** As {@code sort | uniq -c} writes it. */
    record Counted() implements QueryLayout {
        private static final Pattern ROW = Pattern.compile("\\h*(\\d+)(?: (.*))?", Pattern.DOTALL);

        @Override
        public SearchQuery read(String row) {
            Matcher parts = ROW.matcher(row);
            if (!parts.matches()) {
                throw new InputException("it does not start with a count, as the lines before it do");
            }
            return new SearchQuery(
                    Objects.requireNonNullElse(parts.group(2), ""), FrequencyParser.parse(parts.group(1), ' '));
        }
    }

    /** A query and a frequency, with no header. */
    record Pairs(char delimiter, boolean frequencyFirst) implements QueryLayout {
        @Override
        public SearchQuery read(String row) {
            List<String> all = requireCells(row, delimiter);
            List<String> cells =
                    new ArrayList<>(all.stream().filter(cell -> !cell.isEmpty()).toList());
            if (cells.size() < 2) {
                String text = String.join("", cells);
                if (FrequencyParser.looksNumeric(text)
                        && (frequencyFirst || all.get(0).isEmpty())) {
                    throw noQuery();
                }
                return new SearchQuery(text, 1);
            }
            String frequency = cells.remove(frequencyFirst ? 0 : cells.size() - 1);
            if (cells.size() > 1 && (delimiter != ',' || cells.stream().anyMatch(FrequencyParser::looksNumeric))) {
                throw new InputException("there are more than two columns; name 'query' and 'frequency' in a header,"
                        + " or quote a value that contains '" + delimiter + "'");
            }
            return new SearchQuery(String.join(", ", cells), FrequencyParser.parse(frequency, delimiter));
        }
    }

    /** Columns that a header names. {@code frequency} is -1 if there is none. */
    record Table(char delimiter, int width, int query, int frequency) implements QueryLayout {
        @Override
        public SearchQuery read(String row) {
            List<String> cells = requireCells(row, delimiter);
            TableCells.requireWidth(cells, width, delimiter);
            if (TableCells.at(cells, query).isEmpty()) {
                throw noQuery();
            }
            return new SearchQuery(
                    TableCells.at(cells, query), FrequencyParser.parse(TableCells.at(cells, frequency), delimiter));
        }

        @Override
        public boolean isComplete(String row) {
            return row.indexOf('"') < 0 || cells(row, delimiter).isPresent();
        }
    }
}
