package dev.perennial.internal.content.text;

import com.google.common.collect.Lists;
import java.util.List;
import java.util.stream.Collectors;

/** Recognises text that was only split, joined or spaced differently. */
final class Regrouping {
    private record Counts(int before, int after) {}

    private Regrouping() {}

    /** The hunk without the blocks at either end that read the same in both versions. */
    static BlockDiff.Hunk trim(BlockDiff.Hunk hunk, List<Block> before, List<Block> after) {
        Counts head =
                alike(before.subList(hunk.oldFrom(), hunk.oldTo()), after.subList(hunk.newFrom(), hunk.newTo()), false);
        int oldFrom = hunk.oldFrom() + head.before();
        int newFrom = hunk.newFrom() + head.after();
        Counts tail = alike(
                Lists.reverse(before.subList(oldFrom, hunk.oldTo())),
                Lists.reverse(after.subList(newFrom, hunk.newTo())),
                true);
        return new BlockDiff.Hunk(oldFrom, hunk.oldTo() - tail.before(), newFrom, hunk.newTo() - tail.after());
    }

    static boolean readAlike(String before, String after) {
        return squeezed(before).equals(squeezed(after));
    }

    /** How many blocks read the same. They can do so only where both versions have come equally far. */
    private static Counts alike(List<Block> before, List<Block> after, boolean reversed) {
        Counts done = new Counts(0, 0);
        long ahead = 0;
        for (int i = 0, j = 0; ahead <= 0 ? i < before.size() : j < after.size(); ) {
            ahead += ahead <= 0 ? visibleChars(before.get(i++)) : -visibleChars(after.get(j++));
            if (ahead == 0) {
                if (!readAlike(
                        joined(before.subList(done.before(), i), reversed),
                        joined(after.subList(done.after(), j), reversed))) {
                    break;
                }
                done = new Counts(i, j);
            }
        }
        return done;
    }

    private static long visibleChars(Block block) {
        return block.text().chars().filter(c -> c != ' ').count();
    }

    private static String joined(List<Block> blocks, boolean reversed) {
        return (reversed ? Lists.reverse(blocks) : blocks)
                .stream().map(Block::text).collect(Collectors.joining(" "));
    }

    /** Keeps only the spaces that part two words. */
    private static String squeezed(String text) {
        StringBuilder squeezed = new StringBuilder(text.length());
        for (int i = 0; i < text.length(); i++) {
            char c = text.charAt(i);
            if (c != ' ' || (isWordChar(text, i - 1) && isWordChar(text, i + 1))) {
                squeezed.append(c);
            }
        }
        return squeezed.toString();
    }

    private static boolean isWordChar(String text, int index) {
        return index >= 0 && index < text.length() && Character.isLetterOrDigit(text.charAt(index));
    }
}
