package dev.perennial.internal.content.text;

import com.google.common.base.CharMatcher;
import com.google.common.collect.Comparators;
import dev.perennial.internal.content.document.TextBlock;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;

/** Puts the blocks of the old version into the order that they have in the new, so that only edits are left to find. */
final class BlockOrder {
    private static final int NONE = -1;
    private static final CharMatcher DIGITS = CharMatcher.inRange('0', '9');

    /** What makes two blocks of different versions the same. */
    record Identity(String text, int row) {
        static Identity of(TextBlock block) {
            return new Identity(block.text(), block.row());
        }

        /** For an item whose count or age changes as it moves. Its text is empty if the digits are what tells it apart. */
        static Identity withoutDigits(TextBlock block) {
            String rest = DIGITS.removeFrom(block.text());
            return new Identity(4 * rest.length() >= 3 * block.text().length() ? rest : "", block.row() ^ block.path());
        }
    }

    /** Blocks of the old version that move together, and the index of the first in the new one. */
    private record Run(List<TextBlock> blocks, int newIndex) {}

    private BlockOrder() {}

    /** Empty if nothing has moved. */
    static Optional<List<TextBlock>> follow(List<TextBlock> before, List<TextBlock> after) {
        int head = 0;
        int tail = 0;
        int common = Math.min(before.size(), after.size());
        while (head < common && Identity.of(before.get(head)).equals(Identity.of(after.get(head)))) {
            head++;
        }
        while (head + tail < common
                && Identity.of(before.get(before.size() - 1 - tail))
                        .equals(Identity.of(after.get(after.size() - 1 - tail)))) {
            tail++;
        }
        List<TextBlock> old = before.subList(head, before.size() - tail);
        List<TextBlock> now = after.subList(head, after.size() - tail);
        int[] newIndexes = new int[old.size()];
        Arrays.fill(newIndexes, NONE);
        match(old, now, Identity::of, newIndexes);
        match(old, now, Identity::withoutDigits, newIndexes);
        if (Comparators.isInOrder(
                Arrays.stream(newIndexes).filter(index -> index != NONE).boxed().toList(),
                Comparator.<Integer>naturalOrder())) {
            return Optional.empty();
        }
        List<TextBlock> ordered = new ArrayList<>(before.subList(0, head));
        ordered.addAll(reordered(old, newIndexes));
        ordered.addAll(before.subList(before.size() - tail, before.size()));
        return Optional.of(ordered);
    }

    /** Matches the blocks that occur once in each version. */
    private static void match(
            List<TextBlock> old, List<TextBlock> now, Function<TextBlock, Identity> identity, int[] newIndexes) {
        Map<Identity, Integer> inNew = uniqueIndexes(now, identity);
        uniqueIndexes(old, identity).forEach((key, index) -> {
            if (index != NONE && newIndexes[index] == NONE && !key.text().isEmpty()) {
                newIndexes[index] = inNew.getOrDefault(key, NONE);
            }
        });
    }

    private static Map<Identity, Integer> uniqueIndexes(
            List<TextBlock> blocks, Function<TextBlock, Identity> identity) {
        Map<Identity, Integer> indexes = new HashMap<>();
        for (int i = 0; i < blocks.size(); i++) {
            indexes.merge(identity.apply(blocks.get(i)), i, (first, again) -> NONE);
        }
        return indexes;
    }

    /** A block without a match goes with its row if that has one, and otherwise stays where it is. */
    private static List<TextBlock> reordered(List<TextBlock> old, int[] newIndexes) {
        List<Run> runs = new ArrayList<>();
        for (int from = 0, to; from < old.size(); from = to) {
            int newIndex = newIndexes[from];
            int row = old.get(from).row();
            for (to = from + 1;
                    to < old.size()
                            && row != 0
                            && old.get(to).row() == row
                            && (newIndex == NONE || newIndexes[to] == NONE);
                    to++) {
                newIndex = Math.max(newIndex, newIndexes[to]);
            }
            runs.add(new Run(old.subList(from, to), newIndex));
        }
        Iterator<Run> moving = runs.stream()
                .filter(run -> run.newIndex() != NONE)
                .sorted(Comparator.comparingInt(Run::newIndex))
                .iterator();
        List<TextBlock> ordered = new ArrayList<>();
        runs.forEach(run -> ordered.addAll((run.newIndex() == NONE ? run : moving.next()).blocks()));
        return ordered;
    }
}
