package dev.perennial.internal.policy.noise;

import dev.perennial.internal.policy.noise.TextToken.Kind;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;

/** The spans in which two versions of a block differ, by the longest common subsequence of their tokens. */
final class WordDiff {
    private static final int MAX_TABLE_CELLS = 1 << 17;
    private static final int CONTEXT_CHARS = 64;
    private static final Pattern SENTENCE_BREAK = Pattern.compile("[.!?] |[。！？]");

    private final String oldText;
    private final String newText;
    private final List<TextToken> before;
    private final List<TextToken> after;
    private final List<String> oldKeys;
    private final List<String> newKeys;
    private final List<ChangedSpan> spans = new ArrayList<>();

    WordDiff(String oldText, String newText) {
        this.oldText = oldText;
        this.newText = newText;
        before = TextTokenizer.of(oldText);
        after = TextTokenizer.of(newText);
        oldKeys = before.stream().map(WordDiff::key).toList();
        newKeys = after.stream().map(WordDiff::key).toList();
        int start = 0;
        int oldEnd = before.size();
        int newEnd = after.size();
        while (start < oldEnd && start < newEnd && same(start, start)) {
            start++;
        }
        while (start < oldEnd && start < newEnd && same(oldEnd - 1, newEnd - 1)) {
            oldEnd--;
            newEnd--;
        }
        if ((long) (oldEnd - start) * (newEnd - start) > MAX_TABLE_CELLS) {
            add(start, oldEnd, start, newEnd);
        } else {
            align(start, oldEnd - start, newEnd - start);
        }
    }

    List<ChangedSpan> spans() {
        return spans;
    }

    /** The words of the longer version. */
    int words() {
        return Math.max(TextTokenizer.words(before), TextTokenizer.words(after));
    }

    /** Whether more than half of the words went or came. */
    boolean rewritten() {
        int differing = spans.stream()
                .mapToInt(span -> TextTokenizer.words(span.before()) + TextTokenizer.words(span.after()))
                .sum();
        return 2 * differing > TextTokenizer.words(before) + TextTokenizer.words(after);
    }

    private void align(int start, int oldCount, int newCount) {
        int[][] common = new int[oldCount + 1][newCount + 1];
        for (int i = oldCount - 1; i >= 0; i--) {
            for (int j = newCount - 1; j >= 0; j--) {
                common[i][j] = same(start + i, start + j)
                        ? common[i + 1][j + 1] + 1
                        : Math.max(common[i + 1][j], common[i][j + 1]);
            }
        }
        int oldFrom = 0;
        int newFrom = 0;
        for (int i = 0, j = 0; i < oldCount && j < newCount; ) {
            if (same(start + i, start + j)) {
                add(start + oldFrom, start + i, start + newFrom, start + j);
                oldFrom = ++i;
                newFrom = ++j;
            } else if (common[i + 1][j + 1] == common[i][j]) {
                i++;
                j++;
            } else if (common[i + 1][j] >= common[i][j + 1]) {
                i++;
            } else {
                j++;
            }
        }
        add(start + oldFrom, start + oldCount, start + newFrom, start + newCount);
    }

    private void add(int oldFrom, int oldTo, int newFrom, int newTo) {
        int count = oldTo - oldFrom;
        if (count == 0 && newFrom == newTo) {
            return;
        }
        List<TextToken> gone = before.subList(oldFrom, oldTo);
        List<TextToken> come = after.subList(newFrom, newTo);
        if (count > 1 && count == come.size() && gone.stream().noneMatch(token -> token.kind() == Kind.WORD)) {
            // Values side by side, such as a clock and a counter, are rated one by one.
            for (int i = 0; i < count; i++) {
                if (!same(oldFrom + i, newFrom + i)) {
                    add(oldFrom + i, oldFrom + i + 1, newFrom + i, newFrom + i + 1);
                }
            }
            return;
        }
        int start = newFrom < after.size() ? after.get(newFrom).start() : newText.length();
        int end = come.isEmpty() ? start : come.get(come.size() - 1).end();
        String[] textBefore = sentences(Math.max(0, start - CONTEXT_CHARS), start);
        String[] textAfter = sentences(end, Math.min(newText.length(), end + CONTEXT_CHARS));
        String old = gone.isEmpty()
                ? ""
                : oldText.substring(gone.get(0).start(), gone.get(count - 1).end());
        spans.add(new ChangedSpan(
                gone, come, old, newText.substring(start, end), textBefore[textBefore.length - 1], textAfter[0]));
    }

    private String[] sentences(int from, int to) {
        return SENTENCE_BREAK.split(newText.substring(from, to).toLowerCase(Locale.ROOT), -1);
    }

    private boolean same(int oldIndex, int newIndex) {
        return oldKeys.get(oldIndex).equals(newKeys.get(newIndex));
    }

    /** From "1 view" to "2 views" only the number changes. */
    private static String key(TextToken token) {
        String text = token.text();
        return WordingCue.COUNTED_PLURAL.in(text) ? text.substring(0, text.length() - 1) : text;
    }
}
