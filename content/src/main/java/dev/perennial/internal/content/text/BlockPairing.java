package dev.perennial.internal.content.text;

import dev.perennial.internal.content.document.TextBlock;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;

/** Decides which removed block of a hunk became which added one, by their words and places, keeping their order. */
final class BlockPairing {
    static final int NONE = -1;

    private static final int MAX_TABLE_CELLS = 2_500;
    private static final int SKETCH_BITS = 512;

    /** Indexes into the two versions. One may be {@link #NONE}. */
    record Pair(int oldIndex, int newIndex) {}

    private BlockPairing() {}

    static List<Pair> of(BlockDiff.Hunk hunk, List<TextBlock> before, List<TextBlock> after) {
        List<TextBlock> removed = before.subList(hunk.oldFrom(), hunk.oldTo());
        List<TextBlock> added = after.subList(hunk.newFrom(), hunk.newTo());
        int rows = removed.size();
        int columns = added.size();
        // A long hunk is paired in order.
        double[][] best =
                rows == 0 || columns == 0 || (long) rows * columns > MAX_TABLE_CELLS ? null : table(removed, added);
        List<Pair> pairs = new ArrayList<>();
        for (int i = 0, j = 0; i < rows || j < columns; ) {
            boolean both = i < rows && j < columns;
            if (j == columns || (both && best != null && best[i][j] == best[i + 1][j])) {
                pairs.add(new Pair(hunk.oldFrom() + i++, NONE));
            } else if (i == rows || (best != null && best[i][j] == best[i][j + 1])) {
                pairs.add(new Pair(NONE, hunk.newFrom() + j++));
            } else if (best == null && removed.get(i).zone() != added.get(j).zone()) {
                pairs.add(new Pair(hunk.oldFrom() + i++, NONE));
                pairs.add(new Pair(NONE, hunk.newFrom() + j++));
            } else {
                pairs.add(new Pair(hunk.oldFrom() + i++, hunk.newFrom() + j++));
            }
        }
        return pairs;
    }

    /** The best total score from each pair of indexes on. */
    private static double[][] table(List<TextBlock> removed, List<TextBlock> added) {
        List<BitSet> oldWords = removed.stream().map(BlockPairing::sketch).toList();
        List<BitSet> newWords = added.stream().map(BlockPairing::sketch).toList();
        double[][] best = new double[removed.size() + 1][added.size() + 1];
        for (int i = removed.size() - 1; i >= 0; i--) {
            for (int j = added.size() - 1; j >= 0; j--) {
                double score = score(removed.get(i), added.get(j), similarity(oldWords.get(i), newWords.get(j)));
                best[i][j] = Math.max(best[i + 1][j + 1] + score, Math.max(best[i + 1][j], best[i][j + 1]));
            }
        }
        return best;
    }

    private static double score(TextBlock before, TextBlock after, double similarity) {
        if (before.text().equals(after.text())) {
            return 2;
        }
        if (before.zone() != after.zone()) {
            return 0;
        }
        if (before.path() == after.path()) {
            return similarity + 0.3;
        }
        return similarity >= 0.5 ? similarity : 0;
    }

    private static double similarity(BitSet first, BitSet second) {
        BitSet shared = (BitSet) first.clone();
        shared.and(second);
        return 2.0 * shared.cardinality() / Math.max(1, first.cardinality() + second.cardinality());
    }

    /** A bit for each word. Words with digits all look alike. */
    private static BitSet sketch(TextBlock block) {
        BitSet words = new BitSet(SKETCH_BITS);
        String text = block.text();
        int hash = 0;
        boolean digits = false;
        for (int i = 0; i <= text.length(); i++) {
            if (i == text.length() || text.charAt(i) == ' ') {
                words.set(digits ? 0 : Math.floorMod(hash, SKETCH_BITS));
                hash = 0;
                digits = false;
            } else {
                hash = 31 * hash + text.charAt(i);
                digits |= Character.isDigit(text.charAt(i));
            }
        }
        return words;
    }
}
