package dev.perennial.internal.policy.noise;

import com.google.common.base.Strings;
import java.util.ArrayList;
import java.util.List;

/** The text that a change event shows as added, or as removed, within its limits. */
final class ChangeExcerpt {
    private static final int MAX_BLOCKS = 50;
    private static final int MAX_CHARS = 8_000;
    private static final int LEAD_CHARS = 80;

    private final List<String> blocks = new ArrayList<>();
    private int room = MAX_CHARS;
    private boolean truncated;

    /** A block that does not fit is shown from just before the place where it leaves its other version. */
    void add(String block, String otherVersion) {
        if (block.isEmpty()) {
            return;
        }
        if (truncated || blocks.size() == MAX_BLOCKS) {
            truncated = true;
        } else if (block.length() <= room) {
            blocks.add(block);
            room -= block.length();
        } else {
            truncated = true;
            int start = whole(
                    block, Math.max(0, Strings.commonPrefix(block, otherVersion).length() - LEAD_CHARS));
            if (room > 2 * LEAD_CHARS) {
                blocks.add(block.substring(start, whole(block, Math.min(block.length(), start + room - 1))));
            }
        }
    }

    List<String> blocks() {
        return List.copyOf(blocks);
    }

    boolean truncated() {
        return truncated;
    }

    private static int whole(String text, int index) {
        return index > 0 && index < text.length() && Character.isLowSurrogate(text.charAt(index)) ? index - 1 : index;
    }
}
