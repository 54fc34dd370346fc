package dev.perennial.internal.content.document;

import dev.perennial.internal.content.link.FoundLink;
import dev.perennial.internal.core.scope.RefusalReason;
import java.util.List;
import java.util.Map;

/**
 * What was read from a response.
 *
 * @param hasText false for media that are compared by digest
 * @param blocks the title, if there is one, and the text in the order of the page
 * @param watchedBy the watching selectors that match; if any does, the blocks hold only what they match
 * @param links resolved, not yet canonical
 * @param linksLeftOut how many links were refused unread, by reason
 * @param truncated a limit ended the reading early
 */
public record ParsedDocument(
        String title,
        boolean hasText,
        List<TextBlock> blocks,
        List<String> watchedBy,
        List<FoundLink> links,
        Map<RefusalReason, Integer> linksLeftOut,
        boolean noindex,
        boolean nofollow,
        boolean truncated) {

    /** The blocks of text without the title. */
    public List<String> text() {
        return blocks.stream()
                .filter(block -> !block.isTitle())
                .map(TextBlock::text)
                .toList();
    }
}
