package dev.perennial.internal.content.text;

import dev.perennial.internal.content.document.DocumentBuilder;
import dev.perennial.internal.content.document.TextBlock;
import dev.perennial.internal.content.document.TextBuffer;
import dev.perennial.internal.content.markup.DocumentSource;
import dev.perennial.internal.proto.BlockKind;
import java.util.Iterator;

/** Reads plain text, a line to a block. The lines of a hard-wrapped paragraph are joined. */
public final class PlainText {
    private static final int PATH = 1;
    private static final int WRAPPED_CHARS = 50;
    private static final int WRAPPED_SPACES = 6;

    private PlainText() {}

    public static void read(DocumentSource source, DocumentBuilder document) {
        if (source.isOverlong()) {
            document.markTruncated();
        }
        TextBuffer block = new TextBuffer();
        boolean wrapped = false;
        for (Iterator<String> lines = source.text().lines().iterator(); lines.hasNext(); ) {
            String line = lines.next();
            boolean continues = wrapped && !line.isEmpty() && Character.isLowerCase(line.charAt(0));
            if (!continues && block.length() > 0 && !add(block, document)) {
                return;
            }
            block.append(" ", 0, 1);
            block.append(line, 0, line.length());
            wrapped = line.length() >= WRAPPED_CHARS
                    && line.chars().filter(c -> c == ' ').count() >= WRAPPED_SPACES;
        }
        add(block, document);
    }

    private static boolean add(TextBuffer block, DocumentBuilder document) {
        return document.add(TextBlock.of(block.take(), PATH, BlockKind.BLOCK_KIND_ITEM));
    }
}
