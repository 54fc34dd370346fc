package dev.perennial.internal.policy.capture;

import java.util.ArrayDeque;
import java.util.BitSet;
import java.util.Deque;
import java.util.List;
import java.util.Optional;

/** The visit and revisit slots of SHARC-Intervals, before shrinking. Slot n, in the middle, belongs to both phases. */
final class SlotPairs {
    record Pair(int visit, int revisit, boolean hopeful) {}

    private final int middle;
    // Free slots by their distance from the middle.
    private final BitSet before = new BitSet();
    private final BitSet after = new BitSet();
    private long lastLimit = -1;
    private long lastWidth;

    private SlotPairs(int pages) {
        middle = pages - 1;
        before.set(1, pages);
        after.set(1, pages);
    }

    /** Takes each page's longest safe gap, in ascending order, and returns its slots. */
    static List<Pair> assign(long[] limits) {
        SlotPairs slots = new SlotPairs(limits.length);
        Pair[] pairs = new Pair[limits.length];
        pairs[0] = new Pair(slots.middle, slots.middle, true);
        Deque<Integer> hopeless = new ArrayDeque<>();
        for (int page = 1; page < limits.length; page++) {
            Optional<Pair> pair = slots.takeWidest(limits[page]);
            if (pair.isPresent()) {
                pairs[page] = pair.get();
            } else {
                hopeless.push(page);
            }
        }
        for (int page : hopeless) {
            pairs[page] = slots.take(slots.before.nextSetBit(0), slots.after.nextSetBit(0), false);
        }
        return List.of(pairs);
    }

    /** Leaps between the two sets, and stops at the first pair that nothing can beat. */
    private Optional<Pair> takeWidest(long limit) {
        int widest = (int) Math.min(limit == lastLimit ? lastWidth : limit, before.length() + after.length() - 2);
        int bestAhead = 0;
        int bestBehind = 0;
        int behind = after.nextSetBit(0);
        while (behind > 0 && behind < widest && bestAhead + bestBehind < widest) {
            int ahead = before.previousSetBit(widest - behind);
            if (ahead < 0) {
                break;
            }
            behind = after.previousSetBit(widest - ahead);
            if (ahead + behind > bestAhead + bestBehind) {
                bestAhead = ahead;
                bestBehind = behind;
            }
            behind = after.nextSetBit(behind + 1);
        }
        lastLimit = limit;
        lastWidth = (long) bestAhead + bestBehind;
        return bestAhead == 0 ? Optional.empty() : Optional.of(take(bestAhead, bestBehind, true));
    }

    private Pair take(int ahead, int behind, boolean hopeful) {
        before.clear(ahead);
        after.clear(behind);
        return new Pair(middle - ahead, middle + behind, hopeful);
    }
}
