package dev.perennial.internal.content.document;

import dev.perennial.internal.proto.BlockKind;
import dev.perennial.internal.proto.Zone;

/** A paragraph, heading, list item or the like. TextEdit in noise.proto explains the facts that go with its text. */
public record TextBlock(
        String text, int path, BlockKind kind, Zone zone, boolean linked, String outbound, String marked) {
    private static final int TITLE_PATH = 0;

    public static TextBlock of(String text, int path, BlockKind kind) {
        return new TextBlock(text, path, kind, Zone.ZONE_BODY, false, "", "");
    }

    public static TextBlock title(String text) {
        return of(text, TITLE_PATH, BlockKind.BLOCK_KIND_TITLE);
    }

    public boolean isTitle() {
        return path == TITLE_PATH && kind == BlockKind.BLOCK_KIND_TITLE;
    }

    public TextBlock withZone(Zone other) {
        return new TextBlock(text, path, kind, other, linked, outbound, marked);
    }

    public TextBlock withText(String other) {
        return new TextBlock(other, path, kind, zone, linked, outbound, marked);
    }
}
