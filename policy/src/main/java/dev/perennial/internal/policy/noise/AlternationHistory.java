package dev.perennial.internal.policy.noise;

import com.google.common.collect.Iterables;
import dev.perennial.internal.proto.PageNoise;
import dev.perennial.internal.proto.WordingHistory;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Recognises servers that disagree, while one visit updates the page's history. The evidence is that the whole text, or one block of it, returns to an earlier one: twice in quick succession, or between a visit and its second fetch. The edits that do so are
 * remembered one by one, so that a real edit amid them stands alone.
 */
final class AlternationHistory {
    private static final int MAX_STATES = 4;
    private static final int MAX_LAST_EDITS = 8;
    private static final int MAX_SWAPS = 32;
    /** A text that held for more visits than this was the page's real state. */
    private static final int MAX_DWELL_VISITS = 2;

    private static final int SETTLED_VISITS = 12;

    private final WordingHistory before;
    private final List<CountedEdit> edits;
    private final int state;
    private final boolean returns;
    private final Set<Integer> swaps = new LinkedHashSet<>();
    private final boolean alternates;

    /** With {@code mayCheck}, a return is not trusted until a second fetch has been made. */
    AlternationHistory(PageNoise page, List<CountedEdit> counted, boolean mayCheck) {
        before = page.getWordings();
        edits = counted.stream().filter(CountedEdit::mayAlternate).toList();
        state = edits.stream().mapToInt(edit -> WordSums.of(edit.differences())).sum();
        // A number easily comes back to one of several earlier values.
        int index = before.getStatesList().indexOf(state);
        returns = index == 0
                || (index > 0 && edits.stream().anyMatch(edit -> edit.block().isReworded()));
        boolean checked = page.getWithheld() && before.getWithheldState() != 0;
        if (checked) {
            alternates = state != before.getWithheldState() && (state == 0 || returns);
        } else {
            alternates = returns
                    && !mayCheck
                    && before.getReturned()
                    && before.getQuietVisits() < MAX_DWELL_VISITS
                    && !returnsByKnownSwaps();
        }
        boolean quick = !mayCheck && !checked && before.getQuietVisits() < MAX_DWELL_VISITS;
        edits.stream()
                .filter(edit -> alternates
                        || before.getSwapsList().contains(edit.swap())
                        || (quick && before.getLastUndoingsList().contains(-edit.hash())))
                .map(CountedEdit::swap)
                .forEach(swaps::add);
        if (checked && alternates) {
            swaps.addAll(before.getWithheldSwapsList());
        }
        swaps.addAll(before.getSwapsList());
    }

    /** Other edits then cancel out, as two values that trade places do, and have no part in the return. */
    private boolean returnsByKnownSwaps() {
        return edits.stream()
                        .filter(edit -> !before.getSwapsList().contains(edit.swap()))
                        .mapToInt(edit -> WordSums.of(edit.differences()))
                        .sum()
                == 0;
    }

    boolean explains(CountedEdit edit) {
        return edit.mayAlternate() && (alternates || swaps.contains(edit.swap()));
    }

    /** Whether the text has returned to an earlier one by edits that are not known to alternate. */
    boolean wantsCheck() {
        return returns && !edits.stream().allMatch(this::explains);
    }

    /** Whether the alternation has ended at another text than the last event showed. */
    boolean hasSettledUnreported() {
        return hasSettled() && before.getUnreportedState() != 0;
    }

    WordingHistory afterWithholding() {
        return wantsCheck()
                ? before.toBuilder()
                        .setWithheldState(state)
                        .clearWithheldSwaps()
                        .addAllWithheldSwaps(edits.stream()
                                .map(CountedEdit::swap)
                                .limit(MAX_SWAPS)
                                .toList())
                        .build()
                : before;
    }

    WordingHistory after(boolean reported) {
        if (hasSettled() || (state == 0 && before.getStatesCount() == 0)) {
            return WordingHistory.getDefaultInstance();
        }
        Stream<Integer> states =
                Stream.concat(Stream.of(0), before.getStatesList().stream()).map(earlier -> earlier - state);
        List<Integer> last = edits.stream()
                .filter(edit -> !explains(edit))
                .map(CountedEdit::hash)
                .filter(hash -> hash != 0)
                .sorted(Comparator.comparingLong(hash -> Math.abs((long) hash)))
                .limit(MAX_LAST_EDITS)
                .toList();
        return WordingHistory.newBuilder()
                .addAllLastEdits(state == 0 ? before.getLastEditsList() : last)
                .addAllLastUndoings(
                        state == 0
                                ? before.getLastUndoingsList()
                                : last.stream()
                                        .filter(hash ->
                                                before.getLastEditsList().contains(-hash))
                                        .toList())
                .addAllStates(
                        states.filter(earlier -> earlier != 0).limit(MAX_STATES).toList())
                .setReturned(state == 0 ? before.getReturned() : returns)
                .setQuietVisits(state == 0 ? before.getQuietVisits() + 1 : 0)
                .addAllSwaps(Iterables.limit(swaps, MAX_SWAPS))
                .setUnreportedState(reported ? 0 : before.getUnreportedState() + state)
                .build();
    }

    private boolean hasSettled() {
        return state == 0 && before.getQuietVisits() + 1 >= SETTLED_VISITS;
    }
}
