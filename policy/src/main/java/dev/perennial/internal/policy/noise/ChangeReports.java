package dev.perennial.internal.policy.noise;

import dev.perennial.internal.proto.ChangeEvent;
import dev.perennial.internal.proto.TextDelta;
import dev.perennial.internal.proto.TextEdit;
import java.util.List;

/** Writes the part of an event that tells of the text. */
final class ChangeReports {
    private ChangeReports() {}

    static ChangeEvent.Builder of(List<CountedEdit> edits, TextDelta delta) {
        ChangeExcerpt added = new ChangeExcerpt();
        ChangeExcerpt removed = new ChangeExcerpt();
        int wordsAdded = 0;
        int wordsRemoved = 0;
        for (CountedEdit counted : edits) {
            TextEdit edit = counted.block().facts();
            added.add(edit.getAfter(), edit.getBefore());
            removed.add(edit.getBefore(), edit.getAfter());
            for (ChangedSpan span : counted.block().diff().spans()) {
                if (counted.differences().stream()
                        .anyMatch(difference -> difference.before().contains(span.oldText())
                                && difference.after().contains(span.newText()))) {
                    wordsAdded += TextTokenizer.words(span.after());
                    wordsRemoved += TextTokenizer.words(span.before());
                }
            }
        }
        ChangeEvent.Builder report = ChangeEvent.newBuilder()
                .addAllAdded(added.blocks())
                .addAllRemoved(removed.blocks())
                .setTextTruncated(delta.getTruncated() || added.truncated() || removed.truncated())
                .setWordsAdded(wordsAdded)
                .setWordsRemoved(wordsRemoved)
                .setReason(delta.getReason());
        return delta.getTruncated()
                ? report
                : report.setChangedShare(
                        Math.min(1, (float) (wordsAdded + wordsRemoved) / Math.max(1, delta.getWords())));
    }
}
