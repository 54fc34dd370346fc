package dev.perennial.internal.documents.protocol;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.perennial.api.ContentExtractor;
import dev.perennial.api.UnreadableException;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** A worker's answer: the calls that a reader made on its output, to be made again on Perennial's. */
public final class Reply implements ContentExtractor.Output {
    // The parser's limits. A text that they cut could not be compared.
    public static final int MAX_CHARS = 8 << 20;
    private static final int MAX_BLOCKS = 100_000;
    private static final int MAX_LINKS = 50_000;
    private static final int MAX_LINK_CHARS = 2 << 20;
    private static final int MAX_FIELD_CHARS = 500;
    private static final int CHARS_BETWEEN_CELLS = 3;

    /** The text is over a limit. It is unchecked, so that it passes through the libraries. */
    public static final class TooLongException extends RuntimeException {
        private static final long serialVersionUID = 1L;

        public TooLongException() {
            super("the document has more than 100,000 blocks or 8 Mi characters of text");
        }
    }

    private enum Call {
        TITLE,
        TEXT,
        HEADING,
        ROW,
        FIELD,
        LINK,
        UNREADABLE
    }

    private final ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    private final DataOutputStream out = new DataOutputStream(bytes);
    private int blocks;
    private long chars;
    private final Set<String> links = new HashSet<>();
    private long linkChars;

    public static Reply unreadable(String reason) {
        Reply reply = new Reply();
        reply.add(Call.UNREADABLE, List.of(reason));
        return reply;
    }

    public static void replay(byte[] reply, ContentExtractor.Output output) throws IOException, UnreadableException {
        DataInputStream in = new DataInputStream(new ByteArrayInputStream(reply));
        while (in.available() > 0) {
            Call call = Call.valueOf(in.readUTF());
            List<String> values = new ArrayList<>();
            for (int left = in.readInt(); left > 0; left--) {
                values.add(new String(Frames.read(in), UTF_8));
            }
            switch (call) {
                case TITLE -> output.title(values.get(0));
                case TEXT -> output.text(values.get(0));
                case HEADING -> output.heading(Integer.parseInt(values.get(0)), values.get(1));
                case ROW -> output.row(values);
                case FIELD -> output.field(ContentExtractor.Field.valueOf(values.get(0)), values.get(1));
                case LINK -> output.link(values.get(0));
                case UNREADABLE -> throw new UnreadableException(values.get(0));
            }
        }
    }

    public byte[] toBytes() {
        return bytes.toByteArray();
    }

    public boolean hasText() {
        return blocks > 0;
    }

    @Override
    public void title(String title) {
        addBlock(Call.TITLE, List.of(title));
    }

    @Override
    public void text(String block) {
        addBlock(Call.TEXT, List.of(block));
    }

    @Override
    public void heading(int level, String text) {
        if (!text.isBlank()) {
            addBlock(Call.HEADING, List.of(String.valueOf(level), text));
        }
    }

    @Override
    public void row(List<String> cells) {
        addBlock(Call.ROW, cells);
    }

    @Override
    public void field(ContentExtractor.Field field, String value) {
        add(Call.FIELD, List.of(field.name(), value.substring(0, Math.min(value.length(), MAX_FIELD_CHARS))));
    }

    @Override
    public void link(String reference) {
        if (links.size() < MAX_LINKS && linkChars + reference.length() <= MAX_LINK_CHARS && links.add(reference)) {
            linkChars += reference.length();
            add(Call.LINK, List.of(reference));
        }
    }

    private void addBlock(Call call, List<String> values) {
        if (values.stream().allMatch(String::isBlank)) {
            return;
        }
        chars += values.stream()
                .mapToLong(value -> value.length() + CHARS_BETWEEN_CELLS)
                .sum();
        if (++blocks > MAX_BLOCKS || chars > MAX_CHARS) {
            throw new TooLongException();
        }
        add(call, values);
    }

    private void add(Call call, List<String> values) {
        try {
            out.writeUTF(call.name());
            out.writeInt(values.size());
            for (String value : values) {
                Frames.write(out, value.getBytes(UTF_8));
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
