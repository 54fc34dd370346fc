package dev.perennial.internal.content.text;

import dev.perennial.internal.content.document.TextBlock;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;

/** Recognises text that was only split, joined or spaced differently. */
final class RegroupedText {
    /** How many blocks into a hunk a run is looked for, and the most that may have been joined into one. */
    private static final int MAX_START_OFFSET = 8;

    private static final int MAX_JOINED = 200;

    private record Counts(int before, int after) {}

    private RegroupedText() {}

    /** What is left of a hunk without the runs of blocks that read the same in both versions. */
    static List<BlockDiff.Hunk> remove(BlockDiff.Hunk hunk, List<TextBlock> before, List<TextBlock> after) {
        List<BlockDiff.Hunk> left = new ArrayList<>();
        int oldFrom = hunk.oldFrom();
        int newFrom = hunk.newFrom();
        for (int i = oldFrom; i < hunk.oldTo() && i < oldFrom + MAX_START_OFFSET; i++) {
            for (int j = newFrom; j < hunk.newTo() && j < newFrom + MAX_START_OFFSET; j++) {
                if (isPrefixIgnoringSpaces(before.get(i).text(), after.get(j).text())) {
                    Counts run = matchingRun(before.subList(i, hunk.oldTo()), after.subList(j, hunk.newTo()));
                    if (run.before() > 0) {
                        left.add(new BlockDiff.Hunk(oldFrom, i, newFrom, j));
                        oldFrom = i + run.before();
                        newFrom = j + run.after();
                        i = oldFrom - 1;
                        break;
                    }
                }
            }
        }
        left.add(new BlockDiff.Hunk(oldFrom, hunk.oldTo(), newFrom, hunk.newTo()));
        return left;
    }

    /** Whether one text is the beginning of the other, spaces apart. */
    private static boolean isPrefixIgnoringSpaces(String first, String second) {
        int i = 0;
        int j = 0;
        while (i < first.length() && j < second.length()) {
            if (first.charAt(i) == second.charAt(j)) {
                i++;
                j++;
            } else if (first.charAt(i) == ' ') {
                i++;
            } else if (second.charAt(j) == ' ') {
                j++;
            } else {
                return false;
            }
        }
        return !first.equals(second);
    }

    static boolean sameIgnoringSpaces(String before, String after) {
        return squeezed(before).equals(squeezed(after));
    }

    /** How many blocks read the same. They can do so only where both versions have come equally far. */
    private static Counts matchingRun(List<TextBlock> before, List<TextBlock> after) {
        Counts done = new Counts(0, 0);
        long ahead = 0;
        for (int i = 0, j = 0; ahead <= 0 ? i < before.size() : j < after.size(); ) {
            if (i - done.before() + j - done.after() > MAX_JOINED) {
                break;
            }
            ahead += ahead <= 0 ? visibleChars(before.get(i++)) : -visibleChars(after.get(j++));
            if (ahead == 0) {
                if (!sameIgnoringSpaces(
                        joined(before.subList(done.before(), i)), joined(after.subList(done.after(), j)))) {
                    break;
                }
                done = new Counts(i, j);
            }
        }
        return done;
    }

    private static long visibleChars(TextBlock block) {
        return block.text().chars().filter(c -> c != ' ').count();
    }

    private static String joined(List<TextBlock> blocks) {
        return blocks.stream().map(TextBlock::text).collect(Collectors.joining(" "));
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
