package dev.perennial.internal.content.document;

import dev.perennial.internal.content.link.FoundLink;
import dev.perennial.internal.core.scope.RefusalReason;
import dev.perennial.internal.core.url.WebUrl;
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
        boolean truncated,
        Fingerprint fingerprint) {

    /** Only HTML is fingerprinted as it is read. For other media this takes a pass over the blocks. */
    public Fingerprint fingerprintAt(WebUrl url) {
        if (fingerprint.textHash() != 0 || blocks.isEmpty()) {
            return fingerprint;
        }
        FingerprintBuilder builder = new FingerprintBuilder();
        builder.noteUrl(url);
        for (TextBlock block : blocks) {
            builder.add(block.text(), false);
            builder.endSentence();
        }
        return builder.build(fingerprint.linksHash(), fingerprint.canonical());
    }

    /** The blocks of text without the title. */
    public List<String> text() {
        return blocks.stream()
                .filter(block -> !block.isTitle())
                .map(TextBlock::text)
                .toList();
    }
}
