package dev.perennial.internal.simulator.replay;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.base.Splitter;
import com.google.common.primitives.Longs;
import dev.perennial.internal.core.InputException;
import dev.perennial.internal.core.text.PrintableText;
import java.io.BufferedInputStream;
import java.io.BufferedReader;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.LongStream;
import java.util.zip.GZIPInputStream;
import org.jspecify.annotations.Nullable;

/** Reads a trace: tab-separated lines of URL, creation time and change times, in epoch seconds, gzipped or not. */
public final class TraceReader {
    /** In the year 2286. A later moment is in milliseconds by mistake. */
    public static final long MAX_EPOCH_SECOND = 9_999_999_999L;

    private static final int MAX_PAGES = 1_000_000;
    private static final int MAX_CHANGES = 10_000_000;
    private static final int MAX_LINE_CHARS = 16 << 20;
    private static final String HEADER = "url\tcreated\tchanges";

    private final Path file;
    private final long endMs;
    private final List<PageHistory> pages = new ArrayList<>();
    private final Set<String> urls = new HashSet<>();
    private int lineNumber;
    private long changesRead;

    private TraceReader(Path file, long endMs) {
        this.file = file;
        this.endMs = endMs;
    }

    /** Whatever happens after the end is left out. */
    public static ChangeScenario read(Path file, long endSecond) {
        if (endSecond < 1 || endSecond > MAX_EPOCH_SECOND) {
            throw new InputException("--end: " + endSecond + " is not a time in epoch seconds");
        }
        TraceReader reader = new TraceReader(file, endSecond * 1000);
        try (InputStream bytes = Files.newInputStream(file);
                BufferedReader lines = decode(bytes)) {
            reader.readAll(lines);
        } catch (NoSuchFileException e) {
            throw new InputException(file + ": no such file", e);
        } catch (EOFException e) {
            throw new InputException(file + " is cut off", e);
        } catch (IOException e) {
            throw new InputException(file + " cannot be read: " + e.getMessage(), e);
        }
        if (reader.pages.isEmpty()) {
            throw new InputException(file + " has no page created before --end");
        }
        return new ChangeScenario(
                String.valueOf(file.getFileName()), reader.pages, reader.endMs, List.of(), SitemapBehaviour.NONE);
    }

    private static BufferedReader decode(InputStream raw) throws IOException {
        InputStream bytes = new BufferedInputStream(raw);
        if (firstTwo(bytes) == 0x1f8b) {
            bytes = new BufferedInputStream(new GZIPInputStream(bytes));
        }
        int bom = firstTwo(bytes);
        Charset charset = bom == 0xfeff || bom == 0xfffe ? StandardCharsets.UTF_16 : UTF_8;
        return new BufferedReader(new InputStreamReader(bytes, charset));
    }

    private static int firstTwo(InputStream bytes) throws IOException {
        bytes.mark(2);
        int first = bytes.read() << 8 | bytes.read();
        bytes.reset();
        return first;
    }

    private void readAll(BufferedReader lines) throws IOException {
        String header = nextLine(lines);
        if (header == null || !header.replace("\uFEFF", "").strip().equalsIgnoreCase(HEADER)) {
            throw lineError("the header must be url, created and changes, separated by tabs");
        }
        for (String line = nextLine(lines); line != null; line = nextLine(lines)) {
            if (!line.isBlank()) {
                add(line.strip().split("\t", -1));
            }
        }
    }

    private @Nullable String nextLine(BufferedReader lines) throws IOException {
        lineNumber++;
        StringBuilder line = new StringBuilder();
        for (int next = lines.read(); next >= 0; next = lines.read()) {
            if (next == '\r') {
                lines.mark(1);
                if (lines.read() != '\n') {
                    lines.reset();
                }
            }
            if (next == '\n' || next == '\r') {
                return line.toString();
            } else if (line.length() == MAX_LINE_CHARS) {
                throw lineError("a line may be at most 16 MiB long");
            }
            line.append((char) next);
        }
        return line.isEmpty() ? null : line.toString();
    }

    private void add(String[] fields) {
        if (fields.length < 2 || fields.length > 3) {
            throw lineError("expected 3 fields separated by tabs, found " + fields.length);
        }
        String url = unquoted(fields[0]);
        if (!urls.add(url)) {
            throw lineError(PrintableText.of(url, 200) + " is listed twice");
        }
        long created = parseTimeMs(unquoted(fields[1]));
        String listed = fields.length == 3 ? unquoted(fields[2]) : "";
        LongStream.Builder changes = LongStream.builder();
        long last = created;
        for (String text : Splitter.on(',').omitEmptyStrings().split(listed)) {
            long change = parseTimeMs(text);
            if (change <= last) {
                throw lineError("changes must ascend and come after the creation, but " + change / 1000 + " does not");
            }
            if (change <= endMs) {
                changes.add(change);
            }
            last = change;
            changesRead++;
        }
        if (urls.size() > MAX_PAGES || changesRead > MAX_CHANGES) {
            throw lineError("a trace may hold at most " + MAX_PAGES + " pages and " + MAX_CHANGES + " changes");
        }
        if (created < endMs) {
            pages.add(new PageHistory(url, created, changes.build().toArray(), ChangingRegion.WHOLE));
        }
    }

    /** Spreadsheets quote a field that holds commas. */
    private static String unquoted(String field) {
        String text = field.strip();
        boolean quoted = text.length() > 1 && text.startsWith("\"") && text.endsWith("\"");
        return quoted ? text.substring(1, text.length() - 1) : text;
    }

    private long parseTimeMs(String text) {
        Long second = Longs.tryParse(text.strip());
        if (second == null || second < 0 || second > MAX_EPOCH_SECOND) {
            throw lineError("'" + PrintableText.of(text, 40) + "' is not a time in epoch seconds");
        }
        return second * 1000;
    }

    private InputException lineError(String problem) {
        return new InputException(file + ", line " + lineNumber + ": " + problem);
    }
}
