package dev.perennial.internal.policy.noise;

import dev.perennial.internal.proto.Zone;
import java.util.List;

/**
 * Tells a list that is shuffled from one that was put into a new order. A page keeps one byte for each placement, with
 * a bit for each of its last eight visits, so that a shuffled side bar hides no change of order in the content.
 */
final class OrderHistory {
    private static final int LAST_2 = 0b11;
    private static final int LAST_8 = 0xff;
    private static final int LAST_7_OF_EACH = 0x7f7f7f;

    private final int before;
    private final List<BlockEdit> reorders;

    OrderHistory(int before, List<BlockEdit> edits) {
        this.before = before;
        reorders = edits.stream()
                .filter(edit -> edit.isReorder() && edit.facts().getZone() != Zone.ZONE_ADVERT)
                .toList();
    }

    /** The changes of order to report. An edit that is at least as central is reported alone. */
    List<CountedEdit> newsBeside(List<CountedEdit> edits) {
        boolean contentEdited = edits.stream().anyMatch(edit -> !edit.block().isFurniture());
        return reorders.stream()
                .filter(edit -> !isShuffled(edit) && (edit.isFurniture() ? edits.isEmpty() : !contentEdited))
                .map(edit -> new CountedEdit(edit, List.of()))
                .toList();
    }

    int after() {
        return reorders.stream()
                .mapToInt(edit -> 1 << shift(edit))
                .reduce((before & LAST_7_OF_EACH) << 1, (a, b) -> a | b);
    }

    private boolean isShuffled(BlockEdit edit) {
        int visits = (before >>> shift(edit)) & LAST_8;
        return (visits & LAST_2) != 0 || Integer.bitCount(visits) >= 2;
    }

    private static int shift(BlockEdit edit) {
        return Byte.SIZE * edit.facts().getPlacementValue();
    }
}
