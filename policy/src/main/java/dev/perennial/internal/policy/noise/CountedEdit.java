package dev.perennial.internal.policy.noise;

import dev.perennial.internal.proto.BlockKind;
import dev.perennial.internal.proto.TextEdit;
import dev.perennial.internal.proto.Zone;
import java.util.List;

/** An edit, with those of its differences that are not noise by its place's history. */
record CountedEdit(BlockEdit block, List<RatedDifference> differences) {
    /** Whether it could be one of the wordings of servers that disagree. */
    boolean mayAlternate() {
        TextEdit edit = block.facts();
        return edit.getKind() == BlockKind.BLOCK_KIND_RECORD
                || (edit.getZone() != Zone.ZONE_WATCHED && !block.changesFact());
    }

    /** The same for the edit that undoes it. */
    int swap() {
        int sum = WordSums.of(differences);
        return 31 * block.facts().getPath() + Math.max(sum, -sum);
    }
}
