package dev.perennial.internal.content.article;

import com.google.common.primitives.Ints;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import org.jsoup.nodes.Element;

/** Gathers a table of GitHub Flavored Markdown, which has no spans: what a cell spans is left empty. */
final class MarkdownTable {
    private static final int MAX_SPANNED_COLUMNS = 32;

    private final List<List<String>> rows = new ArrayList<>();
    /** For each column, the first row that no cell above reaches into. */
    private final int[] freeFrom = new int[MAX_SPANNED_COLUMNS];

    private List<String> row = new ArrayList<>();

    void addCell(Element cell, String markdown) {
        while (row.size() < MAX_SPANNED_COLUMNS && freeFrom[row.size()] > rows.size()) {
            row.add("");
        }
        int first = row.size();
        int end = Math.min(MAX_SPANNED_COLUMNS, first + span(cell, "colspan"));
        row.add(markdown);
        for (int column = first; column < end; column++) {
            freeFrom[column] = rows.size() + span(cell, "rowspan");
            if (column > first) {
                row.add("");
            }
        }
    }

    void endRow() {
        rows.add(row);
        row = new ArrayList<>();
    }

    /** The first row is the header, as the format must have one. */
    List<String> lines() {
        List<List<String>> filled = rows.stream()
                .filter(cells -> cells.stream().anyMatch(cell -> !cell.isEmpty()))
                .toList();
        int width = filled.stream().mapToInt(List::size).max().orElse(0);
        List<String> lines = new ArrayList<>();
        for (List<String> cells : filled) {
            if (lines.isEmpty()) {
                lines.add(line(cells) + "  |".repeat(width - cells.size()));
                lines.add(line(Collections.nCopies(width, "---")));
            } else {
                lines.add(line(cells));
            }
        }
        return lines;
    }

    private static String line(List<String> cells) {
        return "| " + String.join(" | ", cells) + " |";
    }

    private static int span(Element cell, String attribute) {
        return Ints.constrainToRange(
                Objects.requireNonNullElse(Ints.tryParse(cell.attr(attribute)), 1), 1, Short.MAX_VALUE);
    }
}
