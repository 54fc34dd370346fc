package dev.perennial.internal.content.html;

import dev.perennial.internal.content.document.TextBlock;
import dev.perennial.internal.proto.BlockKind;
import dev.perennial.internal.proto.Zone;
import java.util.BitSet;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;

/**
 * Assigns each block a zone from the purposes of the elements around it. An element counts as an advert or a margin
 * only if it is a minor part of the page: wrappers carry such names too, and on a page of classified ads the ads are
 * the content.
 */
final class PageZones {
    private static final int SMALL_CHARS = 300;
    private static final int MAX_ADVERT_CHARS = 600;

    private static final Set<ElementPurpose> WITHOUT_ZONE =
            EnumSet.of(ElementPurpose.NONE, ElementPurpose.EDGE, ElementPurpose.PRICE);

    private PageZones() {}

    static void apply(List<ElementSpan> elements, List<TextBlock> blocks) {
        List<ElementSpan> regions = elements.stream()
                .filter(element -> !WITHOUT_ZONE.contains(element.purpose()))
                .toList();
        if (regions.isEmpty()) {
            return;
        }
        int[] before = new int[blocks.size() + 1];
        for (int i = 0; i < blocks.size(); i++) {
            before[i + 1] = before[i] + blocks.get(i).text().length();
        }
        int maxMinorChars = Math.max(SMALL_CHARS, before[blocks.size()] / 2);
        BitSet main = new BitSet();
        BitSet article = new BitSet();
        BitSet margin = new BitSet();
        BitSet advert = new BitSet();
        for (ElementSpan region : regions) {
            int chars = before[region.to()] - before[region.from()];
            BitSet set = switch (region.purpose()) {
                case MAIN -> main;
                case ARTICLE -> article;
                case ADVERT -> chars <= MAX_ADVERT_CHARS ? advert : margin;
                default -> margin;
            };
            int maxChars = switch (region.purpose()) {
                case MAIN, ARTICLE -> Integer.MAX_VALUE;
                case LIVE -> SMALL_CHARS;
                default -> maxMinorChars;
            };
            if (chars <= maxChars) {
                set.set(region.from(), region.to());
            }
        }
        if (advert.stream().map(i -> before[i + 1] - before[i]).sum() > maxMinorChars) {
            advert.clear();
        }
        for (int i = 0; i < blocks.size(); i++) {
            TextBlock block = blocks.get(i);
            boolean outside = margin.get(i) || !(main.isEmpty() || main.get(i) || article.get(i));
            if (advert.get(i)) {
                blocks.set(i, block.withZone(Zone.ZONE_ADVERT));
            } else if (outside && block.kind() != BlockKind.BLOCK_KIND_TITLE) {
                blocks.set(i, block.withZone(Zone.ZONE_MARGIN));
            } else if (article.get(i)) {
                blocks.set(i, block.withZone(Zone.ZONE_ARTICLE));
            }
        }
    }
}
