package dev.perennial.internal.core.query;

import dev.perennial.internal.core.InputException;
import dev.perennial.internal.core.text.TableCells;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * The layout that the first rows of a file of queries show.
 *
 * @param header the index of the row that names the columns, below any title; -1 if there is none
 */
record QueryLayoutGuess(QueryLayout layout, int header) {
    private static final int MAX_TITLE_ROWS = 20;
    /** Alone on a line, other headings are too likely to be a search. */
    private static final String QUERY =
            "(?:top|search)?(?:query|queries|keywords?)(?:text|string)?|search(?:term|phrase)s?";
    /** The better names first. */
    private static final List<String> QUERY_NAMES = List.of(QUERY, "q|terms?|phrases?|search|text");

    private static final List<String> FREQUENCY_NAMES = List.of(
            "(?:query|search)?(?:frequency|freq|counts?|volume)",
            "(?:total|avgmonthly|monthly|unique|totalunique)?searches|impressions|weight|occurrences",
            "hits|clicks|total|number|times|n");

    /** Takes rows that are neither blank nor comments. */
    static QueryLayoutGuess of(List<String> rows) {
        for (int i = 0; i < Math.min(rows.size(), MAX_TITLE_ROWS + 1); i++) {
            Optional<QueryLayout> named = named(rows.get(i), rows.subList(i + 1, rows.size()));
            if (named.isPresent()) {
                return new QueryLayoutGuess(named.get(), i);
            }
        }
        Optional<QueryLayout.Pairs> pairs = pairs(rows);
        if (pairs.isPresent()) {
            return new QueryLayoutGuess(
                    pairs.get(), unnamedHeader(rows, pairs.get().delimiter()));
        }
        if (!rows.isEmpty() && heading(rows.get(0)).matches(QUERY)) {
            return new QueryLayoutGuess(new QueryLayout.Plain(), 0);
        }
        return new QueryLayoutGuess(withoutDelimiter(rows), -1);
    }

    private static Optional<QueryLayout> named(String row, List<String> below) {
        for (char delimiter : QueryLayout.DELIMITERS.toCharArray()) {
            List<String> cells = QueryLayout.cells(row, delimiter).orElse(List.of());
            int query = column(cells, QUERY_NAMES);
            int frequency = column(cells, FREQUENCY_NAMES);
            boolean isHeader = cells.size() > 1
                    && query >= 0
                    && cells.stream().noneMatch(FrequencyParser::looksNumeric)
                    && (frequency >= 0 || heading(cells.get(query)).matches(QUERY));
            if (isHeader) {
                int found = frequency >= 0 ? frequency : onlyNumericColumn(cells, query, below, delimiter);
                return Optional.of(new QueryLayout.Table(delimiter, cells.size(), query, found));
            }
        }
        return Optional.empty();
    }

    /** Of two columns, one of numbers is the frequency by whatever name, unless it numbers the rows. */
    private static int onlyNumericColumn(List<String> header, int query, List<String> below, char delimiter) {
        List<Integer> numeric = IntStream.range(0, header.size())
                .filter(column -> column != query
                        && !heading(header.get(column)).matches("|.*(?:id|rank|position|time|timestamp|date)|no|index"))
                .filter(column -> below.stream()
                        .flatMap(row -> QueryLayout.cells(row, delimiter).stream())
                        .anyMatch(cells -> column < cells.size() && FrequencyParser.looksNumeric(cells.get(column))))
                .boxed()
                .toList();
        if (!numeric.isEmpty() && header.size() > 2) {
            throw new InputException("the header does not tell which column is the frequency; name it 'frequency'");
        }
        return numeric.isEmpty() ? -1 : numeric.get(0);
    }

    /** A delimiter counts if numbers go with it in many rows, since a list of searches may hold "paris, 2024". */
    private static Optional<QueryLayout.Pairs> pairs(List<String> rows) {
        QueryLayout.Pairs best = null;
        long bestRowCount = 0;
        for (char delimiter : QueryLayout.DELIMITERS.toCharArray()) {
            List<List<String>> numbered = rows.stream()
                    .map(row -> filledCells(row, delimiter))
                    .filter(cells -> cells.size() > 1 && cells.stream().anyMatch(FrequencyParser::looksNumeric))
                    .toList();
            if (numbered.size() > bestRowCount && (delimiter == '\t' || numbered.size() * 4L >= rows.size())) {
                bestRowCount = numbered.size();
                long last = numbered.stream()
                        .filter(cells -> FrequencyParser.looksNumeric(cells.get(cells.size() - 1)))
                        .count();
                best = new QueryLayout.Pairs(delimiter, last * 2 < bestRowCount);
            }
        }
        return Optional.ofNullable(best);
    }

    /** Headings in another language: two cells without a digit, above the first row that has a frequency. */
    private static int unnamedHeader(List<String> rows, char delimiter) {
        for (int i = 0; i < Math.min(rows.size(), MAX_TITLE_ROWS + 1); i++) {
            List<String> cells = filledCells(rows.get(i), delimiter);
            if (cells.size() > 1) {
                return cells.size() == 2 && rows.get(i).chars().noneMatch(Character::isDigit) ? i : -1;
            }
        }
        return -1;
    }

    private static QueryLayout withoutDelimiter(List<String> rows) {
        if (rows.size() > 2
                && rows.stream().skip(1).map(TableCells.PADDING::trimFrom).allMatch(FrequencyParser::looksNumeric)) {
            throw new InputException(
                    "it holds only numbers; if those are the queries, put the header 'query' above them");
        }
        if (allMatch(rows, " +\\d+(?: .*)?|\\d{7,} .*")) {
            return new QueryLayout.Counted();
        }
        if (rows.size() > 1 && (allMatch(rows, ".*\\S\\h+\\d+\\h*") || allMatch(rows, "\\h*\\d+\\h+\\S.*"))) {
            throw new InputException("every line has a number that may be its frequency or a part of its query; put a"
                    + " comma or a tab between the two, or the header 'query' above a plain list");
        }
        if (rows.stream().filter(row -> filledCells(row, '\t').size() > 1).count() * 2 > rows.size()) {
            throw new InputException("it has several columns; name one 'query' in a header");
        }
        return new QueryLayout.Plain();
    }

    private static boolean allMatch(List<String> rows, String pattern) {
        return rows.stream().allMatch(Pattern.compile(pattern).asMatchPredicate());
    }

    private static List<String> filledCells(String row, char delimiter) {
        return QueryLayout.cells(row, delimiter).orElse(List.of()).stream()
                .filter(cell -> !cell.isEmpty())
                .toList();
    }

    private static int column(List<String> cells, List<String> names) {
        return names.stream()
                .flatMapToInt(name -> IntStream.range(0, cells.size())
                        .filter(i -> heading(cells.get(i)).matches(name)))
                .findFirst()
                .orElse(-1);
    }

    private static String heading(String cell) {
        return cell.toLowerCase(Locale.ROOT).replaceAll("[\\h_#.,;:*()\"-]", "");
    }
}
