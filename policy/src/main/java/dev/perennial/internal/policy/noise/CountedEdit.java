package dev.perennial.internal.policy.noise;

import dev.perennial.internal.proto.BlockKind;
import dev.perennial.internal.proto.TextEdit;
import dev.perennial.internal.proto.Zone;
import java.util.List;

/** An edit, with those of its differences that are not noise by its place's history. */
record CountedEdit(BlockEdit block, List<RatedDifference> differences) {
    private static final int VALUE_WORDS = 2;

    /** Whether it could be one of the wordings of servers that disagree. */
    boolean mayAlternate() {
        TextEdit edit = block.facts();
        return edit.getKind() == BlockKind.BLOCK_KIND_RECORD
                || (edit.getZone() != Zone.ZONE_WATCHED && !block.changesFact());
    }

    /** Its negative is the hash of the edit that undoes it. Rows of a table go through the same values, so each has its own. */
    int hash() {
        TextEdit edit = block.facts();
        boolean row = block.isPair() && block.isData() && block.diff().words() <= VALUE_WORDS;
        return WordSums.of(differences) * (2 * (edit.getPath() + (row ? edit.getOrdinal() : 0)) + 1);
    }

    /** The same for the edit that undoes it. */
    int swap() {
        return Math.max(hash(), -hash());
    }
}
