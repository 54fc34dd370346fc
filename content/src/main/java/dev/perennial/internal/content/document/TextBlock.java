package dev.perennial.internal.content.document;

import dev.perennial.internal.proto.BlockKind;
import dev.perennial.internal.proto.Placement;
import dev.perennial.internal.proto.Zone;

/**
 * A paragraph, heading, list item or the like. TextEdit in noise.proto explains the facts that go with its text.
 *
 * @param row names the row, card or record that it is part of, and is 0 for a block that stands alone
 */
public record TextBlock(
        String text,
        int path,
        BlockKind kind,
        Zone zone,
        Placement placement,
        int row,
        boolean linked,
        String outbound,
        String marked) {
    private static final int TITLE_PATH = 0;

    public static TextBlock of(String text, int path, BlockKind kind) {
        return new TextBlock(text, path, kind, Zone.ZONE_BODY, Placement.PLACEMENT_CONTENT, 0, false, "", "");
    }

    public static TextBlock title(String text) {
        return of(text, TITLE_PATH, BlockKind.BLOCK_KIND_TITLE);
    }

    public boolean isTitle() {
        return path == TITLE_PATH && kind == BlockKind.BLOCK_KIND_TITLE;
    }

    public boolean isFurniture() {
        return placement == Placement.PLACEMENT_FURNITURE;
    }

    public boolean hasLetters() {
        return text.codePoints().anyMatch(Character::isLetter);
    }

    /** Two ideographs or kana count as a word. */
    public int words() {
        int halves = text.isEmpty() ? 0 : 2;
        for (int i = 0; i < text.length(); i++) {
            char c = text.charAt(i);
            halves += c == ' ' ? 2 : c >= 0x3040 && c < 0xa000 ? 1 : 0;
        }
        return halves / 2;
    }

    public TextBlock withZone(Zone other) {
        return new TextBlock(text, path, kind, other, placement, row, linked, outbound, marked);
    }

    public TextBlock withPlacement(Placement other) {
        return new TextBlock(text, path, kind, zone, other, row, linked, outbound, marked);
    }

    public TextBlock withRow(int other) {
        return new TextBlock(text, path, kind, zone, placement, other, linked, outbound, marked);
    }

    public TextBlock withText(String other) {
        return new TextBlock(other, path, kind, zone, placement, row, linked, outbound, marked);
    }
}
