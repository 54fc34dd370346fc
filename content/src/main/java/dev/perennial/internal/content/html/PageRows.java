package dev.perennial.internal.content.html;

import com.google.common.collect.HashMultiset;
import com.google.common.collect.Multiset;
import dev.perennial.internal.content.document.RowNames;
import dev.perennial.internal.content.document.TextBlock;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Finds the rows of a page: table rows, repeated cards, and pairs such as term and definition. A row is named by its first blocks, which tells a row that moved from a value that went to another row.
 */
final class PageRows {
    private static final int MAX_ROW_BLOCKS = 16;

    private PageRows() {}

    static void apply(List<ElementSpan> elements, List<TextBlock> blocks) {
        Multiset<Integer> paths = HashMultiset.create();
        // An inline element has the path of the block around it, and does not repeat it.
        elements.stream()
                .map(element -> List.of(element.path(), element.from(), element.to()))
                .distinct()
                .forEach(place -> paths.add(place.get(0)));
        Map<Integer, Map<Integer, List<TextBlock>>> rowsByPath = new LinkedHashMap<>();
        for (ElementSpan element : elements) {
            int length = element.tableRow() ? element.blocks() : period(element, blocks);
            boolean repeated = length < element.blocks() || paths.count(element.path()) > 1;
            if (length > 1 && (element.tableRow() || (repeated && length <= MAX_ROW_BLOCKS))) {
                Map<Integer, List<TextBlock>> rows =
                        rowsByPath.computeIfAbsent(element.path(), path -> new LinkedHashMap<>());
                for (int from = element.from(); from < element.to(); from += length) {
                    rows.putIfAbsent(from, blocks.subList(from, from + length));
                }
            }
        }
        rowsByPath.values().forEach(rows -> name(List.copyOf(rows.values())));
    }

    private static void name(List<List<TextBlock>> rows) {
        int[] names = RowNames.distinct(rows.stream().map(PageRows::namingTexts).toList());
        for (int i = 0; i < names.length; i++) {
            int name = names[i];
            rows.get(i).replaceAll(block -> block.row() == 0 ? block.withRow(name) : block);
        }
    }

    /** The length of the equal runs that the element's blocks fall into, each of which begins as the first does. */
    private static int period(ElementSpan element, List<TextBlock> blocks) {
        int path = blocks.get(element.from()).path();
        int length = 1;
        while (length < element.blocks()
                && length <= MAX_ROW_BLOCKS
                && !begins(blocks.get(element.from() + length), path)) {
            length++;
        }
        for (int at = element.from() + length; length > 1 && at < element.to(); at += length) {
            if (at + length > element.to() || !begins(blocks.get(at), path)) {
                return element.blocks();
            }
        }
        return length;
    }

    private static boolean begins(TextBlock block, int path) {
        return block.path() == path && block.hasLetters();
    }

    /** Figures are the likelier to change, so they name only a row that has nothing else. */
    private static List<String> namingTexts(List<TextBlock> row) {
        List<String> texts = row.stream()
                .filter(TextBlock::hasLetters)
                .limit(MAX_ROW_BLOCKS)
                .map(TextBlock::text)
                .toList();
        return texts.isEmpty() ? List.of(row.get(0).text()) : texts;
    }
}
