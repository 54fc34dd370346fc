package dev.perennial.internal.documents.worker;

import dev.perennial.internal.documents.protocol.Reply;
import java.io.IOException;
import java.io.Writer;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.apache.pdfbox.pdmodel.PDDocument;
import org.apache.pdfbox.text.PDFTextStripper;
import org.apache.pdfbox.text.TextPosition;

/** Finds the lines of a PDF file in the order in which it draws them, which keeps columns apart. */
final class PdfLines extends PDFTextStripper {
    /** A gap of this many font sizes is one between cells, not words. */
    private static final double CELL_GAP = 2;

    /** Measures are in points, and the baseline counts from the top. A line of running text has one cell. */
    record Line(List<String> cells, int page, double left, double right, double baseline, long size) {
        String text() {
            return String.join(" ", cells);
        }
    }

    private final List<Line> lines = new ArrayList<>();
    private final List<String> cells = new ArrayList<>();
    private final StringBuilder cell = new StringBuilder();
    private final List<Long> sizes = new ArrayList<>();
    private double left;
    private double right;
    private double baseline;
    private long chars;

    private PdfLines() {}

    static List<Line> of(PDDocument pdf) throws IOException {
        PdfLines stripper = new PdfLines();
        stripper.writeText(pdf, Writer.nullWriter());
        return stripper.lines;
    }

    @Override
    protected void writeString(String words, List<TextPosition> glyphs) {
        chars += words.length();
        if (chars > Reply.MAX_CHARS) {
            throw new Reply.TooLongException();
        }
        if (words.isBlank() || glyphs.isEmpty()) {
            return;
        }
        TextPosition first = glyphs.get(0);
        if (sizes.isEmpty()) {
            left = first.getXDirAdj();
            baseline = first.getYDirAdj();
        } else if (first.getXDirAdj() - right > CELL_GAP * sizeOf(first)) {
            endCell();
        }
        TextPosition last = glyphs.get(glyphs.size() - 1);
        right = last.getXDirAdj() + last.getWidthDirAdj();
        glyphs.forEach(glyph -> sizes.add(sizeOf(glyph)));
        cell.append(words).append(' ');
    }

    @Override
    protected void writeLineSeparator() {
        if (!sizes.isEmpty()) {
            endCell();
            Collections.sort(sizes);
            lines.add(new Line(
                    List.copyOf(cells), getCurrentPageNo(), left, right, baseline, sizes.get(sizes.size() / 2)));
            cells.clear();
            sizes.clear();
        }
    }

    @Override
    protected void writeParagraphStart() {
        writeLineSeparator();
    }

    @Override
    protected void writeParagraphEnd() {
        writeLineSeparator();
    }

    private void endCell() {
        cells.add(cell.toString().strip());
        cell.setLength(0);
    }

    private static long sizeOf(TextPosition glyph) {
        return Math.max(1, Math.round(Math.max(Math.abs(glyph.getXScale()), Math.abs(glyph.getYScale()))));
    }
}
