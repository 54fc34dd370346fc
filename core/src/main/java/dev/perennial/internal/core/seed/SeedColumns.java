package dev.perennial.internal.core.seed;

import dev.perennial.internal.core.InputException;
import dev.perennial.internal.core.text.TableCells;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;

/** The layout of a table of seeds. */
record SeedColumns(char delimiter, List<String> header, int url, int weight, int interval) {
    private static final char[] DELIMITERS = {'\t', ';', ',', '|'};
    private static final Pattern THOUSANDS = Pattern.compile("[1-9]\\d{0,2}[.,]\\d{3}");

    /** A comma or semicolon may belong to a URL, so without a header these are the only signs that it ends one. */
    private static final Pattern COLUMNS_AFTER_URL =
            Pattern.compile("(?i)^\"|\\t|[,;](?:$|[ \"]|https?://)|/[,;]|[,;][\\d.]*+[,;]\\d[\\d.]*+(?:ms|[smhd])$");

    /** A seed's cells, empty where the table has none. */
    record Row(String url, String weight, String interval) {}

    /** The layout that a header line defines, if it names a URL column and holds no URL. */
    static Optional<SeedColumns> ofHeader(String line) {
        SeedColumns widest = null;
        for (char delimiter : DELIMITERS) {
            List<String> cells = TableCells.split(line, delimiter).orElse(List.of());
            int url = SeedField.URL.columnIn(cells);
            if (url >= 0
                    && cells.stream().noneMatch(SeedUrls::isUrl)
                    && (widest == null || cells.size() > widest.header.size())) {
                widest = new SeedColumns(
                        delimiter, cells, url, SeedField.WEIGHT.columnIn(cells), SeedField.INTERVAL.columnIn(cells));
            }
        }
        return Optional.ofNullable(widest);
    }

    /** Reads a line that no header describes: a URL alone, or a row whose first URL may have a weight and an interval after it. */
    static Row guess(String line) {
        if (COLUMNS_AFTER_URL.matcher(line).find() || !SeedUrls.isUrl(line)) {
            for (char delimiter : DELIMITERS) {
                List<String> cells = TableCells.split(line, delimiter).orElse(List.of());
                List<String> urls = cells.stream().filter(SeedUrls::isUrl).toList();
                if (urls.isEmpty() || (cells.size() == 1 && !isQuoted(line, delimiter))) {
                    continue;
                }
                if (urls.size() > 1) {
                    throw new InputException(
                            SeedCodec.quoted(line) + " is more than one URL; name the column 'url' in a header");
                }
                int url = cells.indexOf(urls.get(0));
                return row(
                        delimiter,
                        urls.get(0),
                        numeric(TableCells.at(cells, url + 1)),
                        numeric(TableCells.at(cells, url + 2)));
            }
        }
        return new Row(line, "", "");
    }

    Row read(String record) {
        List<String> cells = TableCells.split(record, delimiter)
                .orElseThrow(() -> new InputException("a quotation mark is not closed"));
        TableCells.requireWidth(cells, header.size(), delimiter);
        return row(delimiter, TableCells.at(cells, url), TableCells.at(cells, weight), TableCells.at(cells, interval));
    }

    boolean isComplete(String record) {
        return record.indexOf('"') < 0 || TableCells.split(record, delimiter).isPresent();
    }

    /** Tables with semicolons come from countries where a point may separate thousands. */
    private static Row row(char delimiter, String url, String weight, String interval) {
        if (THOUSANDS.matcher(weight).matches() && (delimiter == ';' || weight.contains(","))) {
            throw new InputException("the weight '" + weight + "' may be a fraction or thousands; write it as "
                    + weight.replaceAll("\\D", "") + " or " + weight + "0");
        }
        return new Row(url, weight, interval);
    }

    private static boolean isQuoted(String line, char delimiter) {
        return line.startsWith("\"") && line.endsWith("\"") && line.indexOf(delimiter) < 0;
    }

    private static String numeric(String cell) {
        return cell.matches("[-.]?\\d.*") ? cell : "";
    }
}
