package dev.perennial.internal.content.html;

import com.google.common.collect.HashMultiset;
import com.google.common.collect.Multiset;
import dev.perennial.internal.content.document.RowNames;
import dev.perennial.internal.content.document.TextBlock;
import java.util.List;

/**
 * Finds the rows of a page: table rows, repeated cards, and pairs such as term and definition. A row is named by its
 * first block with letters, which tells a row that moved from a value that went to another row.
 */
final class PageRows {
    private static final int MAX_ROW_BLOCKS = 16;

    private PageRows() {}

    static void apply(List<ElementSpan> elements, List<TextBlock> blocks) {
        Multiset<Integer> paths = HashMultiset.create();
        elements.forEach(element -> paths.add(element.path()));
        for (ElementSpan element : elements) {
            int length = element.tableRow() ? element.blocks() : period(element, blocks);
            boolean repeated = length < element.blocks() || paths.count(element.path()) > 1;
            if (length > 1 && (element.tableRow() || (repeated && length <= MAX_ROW_BLOCKS))) {
                for (int from = element.from(); from < element.to(); from += length) {
                    name(blocks.subList(from, from + length));
                }
            }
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

    private static void name(List<TextBlock> row) {
        row.stream()
                .filter(TextBlock::hasLetters)
                .findFirst()
                .ifPresent(head ->
                        row.replaceAll(block -> block.row() == 0 ? block.withRow(RowNames.of(head.text())) : block));
    }
}
