package dev.perennial.internal.policy.noise;

import com.google.common.base.Strings;
import java.util.ArrayList;
import java.util.List;

/** The text that a change event shows as added, or as removed, within its limits. */
final class ChangeExcerpt {
    private static final int MAX_BLOCKS = 50;
    private static final int MAX_CHARS = 8_000;
    private static final int CONTEXT_CHARS = 80;

    private final List<String> blocks = new ArrayList<>();
    private int charsLeft = MAX_CHARS;
    private boolean truncated;

    /** A block that does not fit is shown from just before the place where it leaves its other version. */
    void add(String block, String otherVersion) {
        if (block.isEmpty()) {
            return;
        }
        if (truncated || blocks.size() == MAX_BLOCKS) {
            truncated = true;
        } else if (block.length() <= charsLeft) {
            blocks.add(block);
            charsLeft -= block.length();
        } else {
            truncated = true;
            int start = codePointStart(
                    block, Math.max(0, Strings.commonPrefix(block, otherVersion).length() - CONTEXT_CHARS));
            if (charsLeft > 2 * CONTEXT_CHARS) {
                blocks.add(
                        block.substring(start, codePointStart(block, Math.min(block.length(), start + charsLeft - 1))));
            }
        }
    }

    List<String> blocks() {
        return List.copyOf(blocks);
    }

    boolean truncated() {
        return truncated;
    }

    private static int codePointStart(String text, int index) {
        return index > 0 && index < text.length() && Character.isLowSurrogate(text.charAt(index)) ? index - 1 : index;
    }
}
