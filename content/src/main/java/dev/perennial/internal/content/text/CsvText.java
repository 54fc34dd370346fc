package dev.perennial.internal.content.text;

import com.google.common.base.CharMatcher;
import dev.perennial.internal.content.document.DocumentBuilder;
import dev.perennial.internal.content.document.TextBlock;
import dev.perennial.internal.content.document.TextBuffer;
import dev.perennial.internal.content.markup.DocumentSource;
import dev.perennial.internal.proto.BlockKind;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;

/**
 * Reads CSV as one block for each row, such as {@code name: Crab; price: 9}, with its columns sorted by name. Quoting
 * and the delimiter leave no trace. What is not CSV is read as plain text.
 */
public final class CsvText {
    private static final int PATH = 1;

    private CsvText() {}

    public static void read(DocumentSource source, DocumentBuilder document) {
        if (source.isOverlong()) {
            document.markTruncated();
        }
        String text = source.text();
        CSVFormat format = CSVFormat.DEFAULT
                .builder()
                .setDelimiter(delimiterOf(text))
                .setTrim(true)
                .setTrailingData(true)
                .get();
        try (CSVParser rows = CSVParser.parse(text, format)) {
            List<String> header = List.of();
            for (CSVRecord row : rows) {
                List<String> cells = row.toList();
                String line;
                if (row.getRecordNumber() == 1 && isHeader(cells)) {
                    header = cells;
                    line = cells.stream().sorted().collect(Collectors.joining("; "));
                } else {
                    line = header.isEmpty() ? String.join("; ", cells) : labelled(header, cells);
                }
                if (!document.add(TextBlock.of(TextBuffer.normalize(line), PATH, BlockKind.BLOCK_KIND_RECORD))) {
                    return;
                }
            }
        } catch (IOException | UncheckedIOException notCsv) {
            document.blocks().clear();
            PlainText.read(source, document);
        }
    }

    private static char delimiterOf(String text) {
        String first = text.lines().findFirst().orElse("");
        return Stream.of(',', ';', '\t')
                .max(Comparator.comparingInt(mark -> CharMatcher.is(mark).countIn(first)))
                .orElseThrow();
    }

    private static boolean isHeader(List<String> cells) {
        return cells.size() > 1
                && Set.copyOf(cells).size() == cells.size()
                && cells.stream()
                        .allMatch(cell ->
                                cell.length() <= 100 && cell.codePoints().anyMatch(Character::isLetter));
    }

    private static String labelled(List<String> header, List<String> cells) {
        return IntStream.range(0, cells.size())
                .filter(i -> !cells.get(i).isEmpty())
                .mapToObj(i -> (i < header.size() ? header.get(i) : String.valueOf(i + 1)) + ": " + cells.get(i))
                .sorted()
                .collect(Collectors.joining("; "));
    }
}
