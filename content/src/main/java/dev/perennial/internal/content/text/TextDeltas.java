package dev.perennial.internal.content.text;

import com.google.common.collect.FluentIterable;
import dev.perennial.internal.content.document.TextBlock;
import dev.perennial.internal.proto.TextDelta;
import dev.perennial.internal.proto.TextEdit;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;

/** Describes how the text of one version differs from another's. Differences of markup alone leave no trace. */
public final class TextDeltas {
    private static final int MAX_EDITS = 2_000;
    private static final int MAX_CHARS = 200_000;

    private TextDeltas() {}

    public static TextDelta between(List<TextBlock> oldBlocks, List<TextBlock> newBlocks) {
        VersionOutline before = new VersionOutline(oldBlocks);
        VersionOutline after = new VersionOutline(newBlocks);
        TextDelta.Builder delta = TextDelta.newBuilder();
        List<TextEdit.Builder> edits = new ArrayList<>();
        int chars = 0;
        hunks:
        for (BlockDiff.Hunk hunk : hunks(before.blocks(), after.blocks())) {
            for (BlockPairing.Pair pair : BlockPairing.of(hunk, before.blocks(), after.blocks())) {
                TextEdit.Builder edit = edit(pair, before, after);
                if (RegroupedText.sameIgnoringSpaces(edit.getBefore(), edit.getAfter())) {
                    continue;
                }
                chars += edit.getBefore().length() + edit.getAfter().length();
                if (edits.size() == MAX_EDITS || chars > MAX_CHARS) {
                    delta.setTruncated(true);
                    break hunks;
                }
                edits.add(edit);
            }
        }
        Set<String> removed = edits.stream().map(TextEdit.Builder::getBefore).collect(Collectors.toSet());
        Set<String> added = edits.stream().map(TextEdit.Builder::getAfter).collect(Collectors.toSet());
        for (TextEdit.Builder edit : edits) {
            delta.addEdits(edit.setMoved((edit.getBefore().isEmpty() || added.contains(edit.getBefore()))
                    && (edit.getAfter().isEmpty() || removed.contains(edit.getAfter()))));
        }
        return delta.build();
    }

    private static Iterable<BlockDiff.Hunk> hunks(List<TextBlock> before, List<TextBlock> after) {
        return FluentIterable.from(BlockDiff.hunks(before, after))
                .transformAndConcat(hunk -> RegroupedText.remove(hunk, before, after));
    }

    private static TextEdit.Builder edit(BlockPairing.Pair pair, VersionOutline before, VersionOutline after) {
        TextEdit.Builder edit = pair.newIndex() == BlockPairing.NONE
                ? before.describe(pair.oldIndex())
                : after.describe(pair.newIndex());
        if (pair.oldIndex() != BlockPairing.NONE) {
            TextBlock old = before.blocks().get(pair.oldIndex());
            edit.setBefore(old.text()).setOutboundBefore(old.outbound()).setMarkedBefore(old.marked());
        }
        if (pair.newIndex() != BlockPairing.NONE) {
            TextBlock now = after.blocks().get(pair.newIndex());
            edit.setAfter(now.text()).setOutboundAfter(now.outbound()).setMarkedAfter(now.marked());
        }
        return edit;
    }
}
