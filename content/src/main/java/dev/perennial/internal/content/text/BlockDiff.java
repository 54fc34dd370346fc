package dev.perennial.internal.content.text;

import dev.perennial.internal.content.document.TextBlock;
import dev.perennial.internal.proto.Zone;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * Finds the runs of blocks in which two versions differ, by Bram Cohen's patience method: blocks that occur once in each
 * version anchor the rest. The time is O(n log n) for each of a few rounds, whatever the input.
 */
final class BlockDiff {
    private static final int MAX_ROUNDS = 6;
    private static final int REPEATED = -1;

    /** The blocks from {@code oldFrom} up to {@code oldTo} became those from {@code newFrom} up to {@code newTo}. */
    record Hunk(int oldFrom, int oldTo, int newFrom, int newTo) {
        int removed() {
            return oldTo - oldFrom;
        }

        int added() {
            return newTo - newFrom;
        }
    }

    /** A block that both versions have, and the heaviest chain of such blocks that ends with it. */
    private record Anchor(
            int oldIndex,
            int newIndex,
            long weight,
            @Nullable Anchor previous) {}

    private final List<TextBlock> before;
    private final List<TextBlock> after;
    private final List<Hunk> hunks = new ArrayList<>();

    private BlockDiff(List<TextBlock> before, List<TextBlock> after) {
        this.before = before;
        this.after = after;
    }

    static List<Hunk> hunks(List<TextBlock> before, List<TextBlock> after) {
        BlockDiff diff = new BlockDiff(before, after);
        diff.compare(new Hunk(0, before.size(), 0, after.size()), MAX_ROUNDS);
        return diff.hunks;
    }

    private void compare(Hunk range, int rounds) {
        Hunk hunk = trimmed(range);
        if (hunk.removed() == 0 && hunk.added() == 0) {
            return;
        }
        Deque<Anchor> anchors = rounds == 0 ? new ArrayDeque<>() : anchors(hunk);
        if (anchors.isEmpty()) {
            hunks.add(hunk);
            return;
        }
        int oldFrom = hunk.oldFrom();
        int newFrom = hunk.newFrom();
        for (Anchor anchor : anchors) {
            compare(new Hunk(oldFrom, anchor.oldIndex(), newFrom, anchor.newIndex()), rounds - 1);
            oldFrom = anchor.oldIndex() + 1;
            newFrom = anchor.newIndex() + 1;
        }
        compare(new Hunk(oldFrom, hunk.oldTo(), newFrom, hunk.newTo()), rounds - 1);
    }

    private Hunk trimmed(Hunk range) {
        int maxCommon = Math.min(range.removed(), range.added());
        int head = 0;
        while (head < maxCommon && same(range.oldFrom() + head, range.newFrom() + head)) {
            head++;
        }
        int tail = 0;
        while (head + tail < maxCommon && same(range.oldTo() - 1 - tail, range.newTo() - 1 - tail)) {
            tail++;
        }
        return new Hunk(range.oldFrom() + head, range.oldTo() - tail, range.newFrom() + head, range.newTo() - tail);
    }

    /** The heaviest chain that rises in both versions. The map holds the best chain up to each new index. */
    private Deque<Anchor> anchors(Hunk hunk) {
        Map<String, Integer> oldIndexes = indexesByText(before, hunk.oldFrom(), hunk.oldTo());
        Map<String, Integer> newIndexes = indexesByText(after, hunk.newFrom(), hunk.newTo());
        NavigableMap<Integer, Anchor> best = new TreeMap<>();
        for (int i = hunk.oldFrom(); i < hunk.oldTo(); i++) {
            String text = before.get(i).text();
            int j = newIndexes.getOrDefault(text, REPEATED);
            if (j == REPEATED || oldIndexes.getOrDefault(text, REPEATED) == REPEATED || isVolatile(before.get(i))) {
                continue;
            }
            Map.Entry<Integer, Anchor> lower = best.lowerEntry(j);
            Anchor previous = lower == null ? null : lower.getValue();
            long weight = text.length() + (previous == null ? 0 : previous.weight());
            best.put(j, new Anchor(i, j, weight, previous));
            for (Map.Entry<Integer, Anchor> higher = best.higherEntry(j);
                    higher != null && higher.getValue().weight() <= weight;
                    higher = best.higherEntry(j)) {
                best.remove(higher.getKey());
            }
        }
        Deque<Anchor> chain = new ArrayDeque<>();
        for (Anchor anchor = best.isEmpty() ? null : best.lastEntry().getValue();
                anchor != null;
                anchor = anchor.previous()) {
            chain.push(anchor);
        }
        return chain;
    }

    /** One row's "2 minutes ago" or advert is soon another's, so it says nothing about which row is which. */
    private static boolean isVolatile(TextBlock block) {
        return block.zone() == Zone.ZONE_ADVERT
                || (block.text().length() < 24 && block.text().endsWith(" ago"));
    }

    private static Map<String, Integer> indexesByText(List<TextBlock> blocks, int from, int to) {
        Map<String, Integer> indexesByText = new HashMap<>();
        for (int i = from; i < to; i++) {
            indexesByText.merge(blocks.get(i).text(), i, (first, again) -> REPEATED);
        }
        return indexesByText;
    }

    private boolean same(int oldIndex, int newIndex) {
        return before.get(oldIndex).text().equals(after.get(newIndex).text());
    }
}
