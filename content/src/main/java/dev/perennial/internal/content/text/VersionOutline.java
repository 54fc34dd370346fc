package dev.perennial.internal.content.text;

import com.google.common.collect.HashMultiset;
import com.google.common.collect.Multiset;
import dev.perennial.internal.content.document.DocumentBuilder;
import dev.perennial.internal.content.document.TextBlock;
import dev.perennial.internal.proto.BlockKind;
import dev.perennial.internal.proto.TextEdit;
import dev.perennial.internal.proto.Zone;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;

/**
 * One version's blocks, with long ones split into sentences, and each block's position and size relative to the others.
 */
final class VersionOutline {
    private static final int LONG_CHARS = 1_200;
    private static final int PARAGRAPH_CHARS = 80;
    private static final int MINOR_PARTS = 12;
    private static final int MAX_LABEL_CHARS = 40;
    private static final int MAX_PIECES = 2 * DocumentBuilder.MAX_BLOCKS;

    private final List<TextBlock> blocks = new ArrayList<>();
    private final BitSet pieces = new BitSet();
    private final Multiset<Integer> peers = HashMultiset.create();
    private final Multiset<Integer> bodyChars = HashMultiset.create();
    private final int[] ordinals;
    private final int mainPathChars;
    private final boolean hasArticles;
    private int longestChars;

    VersionOutline(List<TextBlock> version) {
        hasArticles = version.stream().anyMatch(block -> block.zone() == Zone.ZONE_ARTICLE);
        for (TextBlock block : version) {
            int length = block.text().length();
            if (isBody(block) && block.kind() != BlockKind.BLOCK_KIND_TITLE) {
                bodyChars.add(block.path(), length);
                longestChars = Math.max(longestChars, mayBeLongest(block) ? length : 0);
            }
            if (length <= LONG_CHARS) {
                blocks.add(block);
            } else {
                split(block);
            }
        }
        ordinals = blocks.stream().mapToInt(block -> peers.add(block.path(), 1)).toArray();
        mainPathChars = bodyChars.entrySet().stream()
                .mapToInt(Multiset.Entry::getCount)
                .max()
                .orElse(0);
    }

    List<TextBlock> blocks() {
        return blocks;
    }

    private boolean isLongest(int index) {
        TextBlock block = blocks.get(index);
        return (isBody(block) && pieces.get(index))
                || (mayBeLongest(block) && block.text().length() >= longestChars);
    }

    private boolean mayBeLongest(TextBlock block) {
        return hasArticles ? block.zone() == Zone.ZONE_ARTICLE : isBody(block);
    }

    TextEdit.Builder describe(int index) {
        TextBlock block = blocks.get(index);
        String previous = index == 0 || blocks.get(index - 1).isTitle()
                ? ""
                : blocks.get(index - 1).text();
        return TextEdit.newBuilder()
                .setPath(block.path())
                .setPeers(peers.count(block.path()))
                .setOrdinal(ordinals[index])
                .setKind(block.kind())
                .setZone(block.zone())
                .setLabel(previous.length() <= MAX_LABEL_CHARS ? previous : "")
                .setLongest(isLongest(index))
                .setOnMainPath(isBody(block) && bodyChars.count(block.path()) == mainPathChars)
                .setLinked(block.linked())
                .setPlacement(block.placement())
                .setMinor(longestChars >= PARAGRAPH_CHARS
                        && bodyChars.size() >= MINOR_PARTS * block.text().length());
    }

    private void split(TextBlock block) {
        String text = block.text();
        int start = 0;
        for (int i = 1; i <= text.length(); i++) {
            if (i == text.length() || endsPiece(text, start, i)) {
                pieces.set(blocks.size());
                blocks.add(block.withText(text.substring(start, i).strip()));
                start = i;
            }
        }
    }

    private boolean endsPiece(String text, int start, int end) {
        char last = text.charAt(end - 1);
        char next = text.charAt(end);
        if (end - start >= LONG_CHARS) {
            return next == ' ' || (end - start >= 2 * LONG_CHARS && !Character.isLowSurrogate(next));
        }
        boolean sentence = "。！？".indexOf(last) >= 0
                || (next == ' ' && ".!?".indexOf(last) >= 0 && Character.isUpperCase(text.charAt(end + 1)));
        return sentence && blocks.size() < MAX_PIECES;
    }

    private static boolean isBody(TextBlock block) {
        return block.zone() != Zone.ZONE_MARGIN && block.zone() != Zone.ZONE_ADVERT;
    }
}
