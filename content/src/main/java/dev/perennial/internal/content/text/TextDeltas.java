package dev.perennial.internal.content.text;

import com.google.common.collect.FluentIterable;
import com.google.common.collect.HashMultiset;
import com.google.common.collect.Multiset;
import dev.perennial.internal.content.document.ParsedDocument;
import dev.perennial.internal.content.document.TextBlock;
import dev.perennial.internal.content.watch.WatchCondition;
import dev.perennial.internal.proto.BlockKind;
import dev.perennial.internal.proto.TextDelta;
import dev.perennial.internal.proto.TextEdit;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Describes how the text of one version differs from another's. Differences of markup alone leave no trace. */
public final class TextDeltas {
    private static final int MAX_EDITS = 2_000;
    private static final int MAX_MOVES = 200;
    private static final int MAX_CHARS = 200_000;

    private TextDeltas() {}

    /** An edit, with what tells whether its blocks only moved. */
    private record Found(
            TextEdit.Builder edit, Optional<BlockOrder.Identity> before, Optional<BlockOrder.Identity> after) {}

    /** Also says what became of the watching selectors and of the conditions. Both versions must have text. */
    public static TextDelta between(ParsedDocument before, ParsedDocument after, List<WatchCondition> conditions) {
        // Where only one version has a match, the rest of the other is no news.
        boolean watched = !before.watchedBy().isEmpty() || !after.watchedBy().isEmpty();
        List<TextBlock> old = watched && before.watchedBy().isEmpty() ? List.of() : before.blocks();
        List<TextBlock> now = watched && after.watchedBy().isEmpty() ? List.of() : after.blocks();
        List<String> reasons = new ArrayList<>();
        before.watchedBy().stream()
                .filter(selector -> !after.watchedBy().contains(selector))
                .forEach(selector -> reasons.add("--watch '" + selector + "' no longer matches"));
        boolean lost = !reasons.isEmpty();
        List<WatchCondition> met = conditions.stream()
                .filter(condition -> condition.cameTrue(old, now))
                .toList();
        met.forEach(condition -> reasons.add("--when '" + condition + "' came true"));
        return between(old, now).toBuilder()
                .setConditionsUnmet(!conditions.isEmpty() && met.isEmpty() && !lost)
                .setReason(String.join("; ", reasons))
                .build();
    }

    /** The edits come first, then the blocks that only moved. */
    public static TextDelta between(List<TextBlock> oldBlocks, List<TextBlock> newBlocks) {
        TextDelta.Builder delta = TextDelta.newBuilder().setWords(ownWords(oldBlocks) + ownWords(newBlocks));
        Optional<List<TextBlock>> reordered = BlockOrder.follow(oldBlocks, newBlocks);
        List<Found> edits = new ArrayList<>();
        delta.setTruncated(!collect(reordered.orElse(oldBlocks), newBlocks, MAX_EDITS, edits));
        markMoved(edits);
        if (reordered.isPresent()) {
            List<Found> moves = new ArrayList<>();
            collect(oldBlocks, reordered.get(), MAX_MOVES, moves);
            moves.forEach(move -> move.edit().setMoved(true));
            edits.addAll(moves);
        }
        boolean orderless = newBlocks.stream().anyMatch(block -> block.kind() == BlockKind.BLOCK_KIND_RECORD);
        edits.stream()
                .map(Found::edit)
                .filter(edit -> !(orderless && edit.getMoved()))
                .forEach(delta::addEdits);
        return delta.build();
    }

    /** Returns false if a limit ended the search. */
    private static boolean collect(
            List<TextBlock> oldBlocks, List<TextBlock> newBlocks, int maxEdits, List<Found> edits) {
        VersionOutline before = new VersionOutline(oldBlocks);
        VersionOutline after = new VersionOutline(newBlocks);
        int chars = 0;
        for (BlockDiff.Hunk hunk : hunks(before.blocks(), after.blocks())) {
            for (BlockPairing.Pair pair : BlockPairing.of(hunk, before.blocks(), after.blocks())) {
                TextEdit.Builder edit = edit(pair, before, after);
                if (RegroupedText.sameIgnoringSpaces(edit.getBefore(), edit.getAfter())) {
                    continue;
                }
                chars += edit.getBefore().length() + edit.getAfter().length();
                if (edits.size() == maxEdits || chars > MAX_CHARS) {
                    return false;
                }
                edits.add(new Found(edit, identity(before, pair.oldIndex()), identity(after, pair.newIndex())));
            }
        }
        return true;
    }

    private static Optional<BlockOrder.Identity> identity(VersionOutline version, int index) {
        return index == BlockPairing.NONE
                ? Optional.empty()
                : Optional.of(BlockOrder.Identity.of(version.blocks().get(index)));
    }

    /** Finds the moves of blocks that occur several times, and of the sentences of a long one. */
    private static void markMoved(List<Found> edits) {
        Multiset<BlockOrder.Identity> removed = HashMultiset.create();
        Multiset<BlockOrder.Identity> added = HashMultiset.create();
        for (Found found : edits) {
            found.before().ifPresent(removed::add);
            found.after().ifPresent(added::add);
        }
        for (Found found : edits) {
            found.edit()
                    .setMoved(Stream.concat(found.before().stream(), found.after().stream())
                            .allMatch(block -> removed.count(block) == added.count(block)));
        }
    }

    private static int ownWords(List<TextBlock> blocks) {
        return blocks.stream()
                .filter(block -> !block.isFurniture())
                .mapToInt(TextBlock::words)
                .sum();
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
            edit.setPlacementValue(
                    Math.min(edit.getPlacementValue(), old.placement().getNumber()));
        }
        if (pair.newIndex() != BlockPairing.NONE) {
            TextBlock now = after.blocks().get(pair.newIndex());
            edit.setAfter(now.text()).setOutboundAfter(now.outbound()).setMarkedAfter(now.marked());
        }
        return edit;
    }
}
