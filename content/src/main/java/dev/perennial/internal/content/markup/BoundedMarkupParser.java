package dev.perennial.internal.content.markup;

import java.io.IOException;
import java.io.Reader;
import java.lang.management.ManagementFactory;
import java.util.Iterator;
import java.util.function.Consumer;
import org.jsoup.nodes.Document;
import org.jsoup.nodes.Element;
import org.jsoup.parser.Parser;
import org.jsoup.parser.StreamParser;

/**
 * One run of jsoup within limits on memory and time. At a limit the input simply ends, and what was read is kept. jsoup
 * reads no DTD and expands no declared entity, in XML either.
 */
public final class BoundedMarkupParser {
    private static final int MAX_DEPTH = 256;
    private static final int MAX_TAGS = 400_000;

    /** An element weighs 2 and an attribute 1. Misnested tags make elements that the input does not have. */
    private static final int MAX_WEIGHT = 600_000;

    // Some inputs make the parser's work quadratic. Ordinary ones use a small part of this.
    private static final long CPU_NANOS = 1_000_000_000;
    private static final long CPU_NANOS_PER_CHAR = 150;
    private static final int CHARS_BETWEEN_CLOCK_READS = 1 << 14;

    private final DocumentSource source;
    private final Parser parser;
    private int charsLeft = DocumentSource.MAX_CHARS;
    private int tagsLeft = MAX_TAGS;
    private int weightLeft = MAX_WEIGHT;
    private boolean truncated;

    public BoundedMarkupParser(DocumentSource source, Parser parser) {
        this.source = source;
        this.parser = parser.setMaxDepth(MAX_DEPTH);
    }

    public Document parseAll() {
        return run(element -> {});
    }

    /** Shows the listener each element once it is complete. */
    public Document run(Consumer<Element> listener) {
        try (StreamParser stream = new StreamParser(parser).parse(new LimitedReader(source.reader()), "")) {
            Iterator<Element> elements = stream.iterator();
            while (weightLeft >= 0 && elements.hasNext()) {
                Element element = elements.next();
                weightLeft -= 2 + element.attributesSize();
                listener.accept(element);
            }
            truncated |= weightLeft < 0;
            return stream.document();
        }
    }

    /** For a listener that has discarded all that was read so far: the limits on memory start again. */
    public void resetLimits(int chars) {
        charsLeft = chars;
        tagsLeft = MAX_TAGS;
        weightLeft = MAX_WEIGHT;
    }

    public void stop() {
        weightLeft = -1;
    }

    public boolean wasTruncated() {
        return truncated;
    }

    private static int tagsIn(char[] text, int offset, int count) {
        int tags = 0;
        for (int i = offset; i < offset + count; i++) {
            tags += text[i] == '<' ? 1 : 0;
        }
        return tags;
    }

    private final class LimitedReader extends Reader {
        private final Reader in;
        private long chars;
        private long nextClockRead = 2 * CHARS_BETWEEN_CLOCK_READS;
        private long startNanos = -1;

        LimitedReader(Reader in) {
            this.in = in;
        }

        @Override
        public int read(char[] into, int offset, int length) throws IOException {
            int count = truncated ? -1 : in.read(into, offset, length);
            if (count < 0) {
                return count;
            }
            if (charsLeft <= 0 || tagsLeft < 0 || isOutOfTime()) {
                truncated = true;
                return -1;
            }
            // A source with fewer bytes cannot have too many tags.
            if (source.bytes().size() > MAX_TAGS) {
                tagsLeft -= tagsIn(into, offset, count);
            }
            charsLeft -= count;
            chars += count;
            return count;
        }

        /** The thread's own time is used, so a busy machine cuts no page. */
        private boolean isOutOfTime() {
            if (chars < nextClockRead) {
                return false;
            }
            nextClockRead = chars + CHARS_BETWEEN_CLOCK_READS;
            long now = ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime();
            if (startNanos < 0) {
                startNanos = now;
            }
            return now - startNanos > CPU_NANOS + chars * CPU_NANOS_PER_CHAR;
        }

        @Override
        public void close() throws IOException {
            in.close();
        }
    }
}
