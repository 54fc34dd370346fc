package dev.perennial.internal.documents.worker;

import dev.perennial.api.ContentExtractor;
import dev.perennial.internal.documents.worker.PdfLines.Line;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Joins lines into paragraphs, so that an edit which moves the line breaks of one shows as that edit alone. */
final class PdfParagraphs {
    /** In font sizes. */
    private static final double MAX_LINE_SPACING = 1.7;
    /** In font sizes. Narrower lines are taken for a list. */
    private static final double MIN_COLUMN_WIDTH = 12;

    private static final int MAX_HEADING_CHARS = 200;
    private static final Pattern ITEM = Pattern.compile("[•▪◦*–-]\\s|\\(?(\\d{1,2}|[a-z])[.)]\\s");
    private static final Pattern HYPHENATED = Pattern.compile("\\p{L}[-\u00ad]$");

    private PdfParagraphs() {}

    static void write(List<Line> lines, ContentExtractor.Output output) {
        long usualSize = lines.stream()
                .collect(Collectors.groupingBy(
                        Line::size,
                        TreeMap::new,
                        Collectors.summingInt(line -> line.text().length())))
                .entrySet()
                .stream()
                .max(Map.Entry.comparingByValue())
                .map(Map.Entry::getKey)
                .orElse(1L);
        int start = 0;
        for (int end = 1; end <= lines.size(); end++) {
            if (end == lines.size() || !isDirectlyBelow(lines.get(end - 1), lines.get(end))) {
                writeRun(lines.subList(start, end), usualSize, output);
                start = end;
            }
        }
    }

    private static boolean isDirectlyBelow(Line above, Line line) {
        double spacing = line.baseline() - above.baseline();
        return line.page() == above.page()
                && line.size() == above.size()
                && line.cells().size() == 1
                && above.cells().size() == 1
                && spacing > 0
                && spacing < MAX_LINE_SPACING * line.size();
    }

    private static void writeRun(List<Line> run, long usualSize, ContentExtractor.Output output) {
        Line first = run.get(0);
        if (first.cells().size() > 1) {
            output.row(first.cells());
            return;
        }
        double margin = run.stream().mapToDouble(Line::right).max().orElseThrow();
        double emphasis = (double) first.size() / usualSize;
        StringBuilder paragraph = new StringBuilder();
        for (int i = 0; i < run.size(); i++) {
            append(paragraph, run.get(i).text());
            if (i + 1 == run.size() || !wraps(run.get(i), run.get(i + 1), margin)) {
                if (emphasis >= 1.15 && paragraph.length() <= MAX_HEADING_CHARS) {
                    output.heading(emphasis >= 1.6 ? 1 : emphasis >= 1.3 ? 2 : 3, paragraph.toString());
                } else {
                    output.text(paragraph.toString());
                }
                paragraph.setLength(0);
            }
        }
    }

    /** Whether the line ended only because the next word did not fit. */
    private static boolean wraps(Line line, Line next, double margin) {
        String text = next.text();
        int firstWord = text.contains(" ") ? text.indexOf(' ') : text.length();
        double wordWidth = (next.right() - next.left()) * (firstWord + 2) / text.length();
        return line.right() + wordWidth + line.size() > margin
                && margin - line.left() >= MIN_COLUMN_WIDTH * line.size()
                && !ITEM.matcher(text).lookingAt();
    }

    private static void append(StringBuilder paragraph, String line) {
        int length = paragraph.length();
        if (length > 1
                && Character.isLowerCase(line.charAt(0))
                && HYPHENATED.matcher(paragraph.substring(length - 2)).matches()) {
            paragraph.setLength(length - 1);
        } else if (length > 0) {
            paragraph.append(' ');
        }
        paragraph.append(line);
    }
}
