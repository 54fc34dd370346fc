package dev.perennial.internal.core.text;

import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.charset.Charset;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HexFormat;
import java.util.List;
import java.util.zip.GZIPInputStream;
import org.jspecify.annotations.Nullable;

/** The numbered lines of a text file, whatever its line ends, in UTF-8, UTF-16 or UTF-32, and gzipped or not. */
public final class TextLines {
    /** The most characters that are kept of a line. */
    public static final int MAX_LENGTH = 64 * 1024;

    public record Line(long number, String text) {
        public boolean isTooLong() {
            return text.length() > MAX_LENGTH;
        }
    }

    private final Reader reader;
    private final int maxLength;
    private final char[] buffer = new char[8192];
    private final Deque<Line> pushedBack = new ArrayDeque<>();
    private int position;
    private int limit;
    private long number;
    private boolean afterCarriageReturn;
    private boolean skipping;

    public TextLines(InputStream source) throws IOException {
        this(source, MAX_LENGTH);
    }

    /** For a file that may be all one line. {@link Line#isTooLong} does not apply. */
    public TextLines(InputStream source, int maxLength) throws IOException {
        this.maxLength = maxLength;
        InputStream in = new BufferedInputStream(source);
        if (head(in).startsWith("1f8b")) {
            in = new BufferedInputStream(new GZIPInputStream(in));
        }
        reader = new InputStreamReader(in, charset(head(in)));
    }

    /** Null at the end. A line that is too long is returned as soon as that shows, and its rest is skipped. */
    public @Nullable Line next() throws IOException {
        if (!pushedBack.isEmpty()) {
            return pushedBack.pop();
        }
        StringBuilder text = new StringBuilder();
        while (position < limit || fill()) {
            char c = buffer[position++];
            boolean endOfCrLf = afterCarriageReturn && c == '\n';
            afterCarriageReturn = c == '\r';
            if (c != '\r' && c != '\n') {
                if (!skipping && c != '\uFEFF') {
                    text.append(c);
                }
                if (text.length() > maxLength) {
                    skipping = true;
                    break;
                }
            } else if (skipping) {
                skipping = false;
            } else if (!endOfCrLf) {
                return new Line(++number, text.toString());
            }
        }
        return text.isEmpty() ? null : new Line(++number, text.toString());
    }

    /** Makes these the next lines. */
    public void unread(List<Line> lines) {
        for (int i = lines.size() - 1; i >= 0; i--) {
            pushedBack.push(lines.get(i));
        }
    }

    private boolean fill() throws IOException {
        position = 0;
        limit = reader.read(buffer);
        return limit > 0;
    }

    private static String head(InputStream in) throws IOException {
        in.mark(4);
        byte[] head = in.readNBytes(4);
        in.reset();
        return HexFormat.of().formatHex(head);
    }

    /** By the byte order mark, or else by where the first character has its zero bytes. */
    private static Charset charset(String head) throws IOException {
        if (head.equals("504b0304") || head.equals("d0cf11e0")) {
            throw new IOException("it is a workbook or a ZIP file; save it as CSV");
        }
        if (head.matches("fffe0000|..000000")) {
            return Charset.forName("UTF-32LE");
        }
        if (head.startsWith("0000")) {
            return Charset.forName("UTF-32BE");
        }
        if (head.matches("(fffe|..00).*")) {
            return UTF_16LE;
        }
        return head.matches("(feff|00).*") ? UTF_16BE : UTF_8;
    }
}
