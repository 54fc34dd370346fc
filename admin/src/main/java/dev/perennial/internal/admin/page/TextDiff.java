package dev.perennial.internal.admin.page;

import com.github.difflib.algorithm.DiffAlgorithmListener;
import com.github.difflib.algorithm.myers.MyersDiff;
import com.github.difflib.patch.DeltaType;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Compares blocks of text, and then the words of the blocks that differ (Myers, "An O(ND) Difference Algorithm and Its
 * Variations", 1986). The cost grows with the number of edits, so past a limit the search stops and all that lies between
 * the common beginning and end counts as replaced.
 */
final class TextDiff {
    private static final int CONTEXT = 2;
    private static final int MOST_BLOCK_EDITS = 2_000;
    private static final int MOST_WORD_EDITS = 100;
    private static final int MOST_ROWS_WITH_WORDS = 1_000;
    private static final int LONGEST_BLOCK_WITH_WORDS = 20_000;
    private static final Pattern WORD = Pattern.compile("\\p{IsIdeographic}|[\\p{L}\\p{N}\\p{M}]+|.", Pattern.DOTALL);

    /** Items {@code from} up to {@code to} became items {@code newFrom} up to {@code newTo}. */
    private record Edit(int from, int to, int newFrom, int newTo) {}

    private final List<VersionDiff.Row> rows = new ArrayList<>();
    private final int maxRows;
    private boolean truncated;

    TextDiff(List<String> before, List<String> after, int maxRows) {
        this.maxRows = maxRows;
        int done = 0;
        for (Edit edit : edits(before, after, MOST_BLOCK_EDITS)) {
            unchanged(before.subList(done, edit.from()), rows.isEmpty() ? 0 : CONTEXT, CONTEXT);
            for (int i = 0; edit.from() + i < edit.to() || edit.newFrom() + i < edit.newTo(); i++) {
                add(changed(
                        edit.from() + i < edit.to() ? before.get(edit.from() + i) : null,
                        edit.newFrom() + i < edit.newTo() ? after.get(edit.newFrom() + i) : null));
            }
            done = edit.to();
        }
        if (!rows.isEmpty()) {
            unchanged(before.subList(done, before.size()), CONTEXT, 0);
        }
    }

    List<VersionDiff.Row> rows() {
        return rows;
    }

    boolean truncated() {
        return truncated;
    }

    private void add(VersionDiff.Row row) {
        truncated |= rows.size() == maxRows;
        if (!truncated) {
            rows.add(row);
        }
    }

    private void unchanged(List<String> blocks, int leading, int trailing) {
        int skipped = blocks.size() - leading - trailing;
        for (int i = 0; i < blocks.size(); i++) {
            if (i == leading && skipped > 1) {
                add(new VersionDiff.Row(VersionDiff.Kind.SKIPPED, List.of(), List.of(), skipped));
                i += skipped - 1;
            } else {
                add(new VersionDiff.Row(VersionDiff.Kind.SAME, whole(blocks.get(i)), whole(blocks.get(i)), null));
            }
        }
    }

    private VersionDiff.Row changed(@Nullable String before, @Nullable String after) {
        if (before == null
                || after == null
                || rows.size() >= Math.min(maxRows, MOST_ROWS_WITH_WORDS)
                || before.length() + after.length() > LONGEST_BLOCK_WITH_WORDS) {
            return new VersionDiff.Row(VersionDiff.Kind.CHANGED, whole(before), whole(after), null);
        }
        List<String> old = words(before);
        List<String> now = words(after);
        List<VersionDiff.Span> left = new ArrayList<>();
        List<VersionDiff.Span> right = new ArrayList<>();
        int done = 0;
        for (Edit edit : edits(old, now, MOST_WORD_EDITS)) {
            span(left, old.subList(done, edit.from()), false);
            span(right, old.subList(done, edit.from()), false);
            span(left, old.subList(edit.from(), edit.to()), true);
            span(right, now.subList(edit.newFrom(), edit.newTo()), true);
            done = edit.to();
        }
        span(left, old.subList(done, old.size()), false);
        span(right, old.subList(done, old.size()), false);
        int kept = left.stream()
                .filter(span -> !span.changed())
                .mapToInt(span -> span.text().length())
                .sum();
        // Unrelated blocks share spaces and small words, and marking the rest would only distract.
        return 2 * kept >= Math.max(before.length(), after.length())
                ? new VersionDiff.Row(VersionDiff.Kind.CHANGED, left, right, null)
                : new VersionDiff.Row(VersionDiff.Kind.CHANGED, whole(before), whole(after), null);
    }

    private static List<String> words(String text) {
        return WORD.matcher(text).results().map(MatchResult::group).toList();
    }

    private static void span(List<VersionDiff.Span> spans, List<String> words, boolean changed) {
        if (!words.isEmpty()) {
            spans.add(new VersionDiff.Span(String.join("", words), changed));
        }
    }

    private static List<VersionDiff.Span> whole(@Nullable String block) {
        return block == null ? List.of() : List.of(new VersionDiff.Span(block, false));
    }

    private static List<Edit> edits(List<String> before, List<String> after, int mostEdits) {
        try {
            return new MyersDiff<String>()
                    .computeDiff(before, after, new Limit(mostEdits)).stream()
                            .filter(change -> change.deltaType != DeltaType.EQUAL)
                            .map(change -> new Edit(
                                    change.startOriginal, change.endOriginal, change.startRevised, change.endRevised))
                            .sorted(Comparator.comparingInt(Edit::from))
                            .toList();
        } catch (CancellationException e) {
            int shorter = Math.min(before.size(), after.size());
            int head = 0;
            while (head < shorter && before.get(head).equals(after.get(head))) {
                head++;
            }
            int tail = 0;
            while (head + tail < shorter
                    && before.get(before.size() - 1 - tail).equals(after.get(after.size() - 1 - tail))) {
                tail++;
            }
            return List.of(new Edit(head, before.size() - tail, head, after.size() - tail));
        }
    }

    private record Limit(int mostEdits) implements DiffAlgorithmListener {
        @Override
        public void diffStart() {}

        @Override
        public void diffStep(int edits, int possible) {
            if (edits > mostEdits) {
                throw new CancellationException();
            }
        }

        @Override
        public void diffEnd() {}
    }
}
