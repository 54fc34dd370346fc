package dev.perennial.internal.policy.capture;

import java.util.ArrayList;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;

/**
 * SHARC-Selective, offline: hottest first, a page takes the shortest free gap, unless more pages are expected to stay
 * unchanged if it takes the longest and all colder ones move inward.
 */
final class SharcSelectiveOffline {
    private SharcSelectiveOffline() {}

    /** The visit order for nested revisits whose gaps are {@code innerGap}, 2 more, 4 more and so on. */
    static List<CaptureCandidate> order(List<CaptureCandidate> pages, int innerGap) {
        NavigableMap<Integer, RateBand> bands = new TreeMap<>();
        pages.forEach(page -> RateBand.file(bands, page));
        List<CaptureCandidate> hopeful = new ArrayList<>();
        List<CaptureCandidate> hopeless = new ArrayList<>();
        // Keeping a page moves no other, so the rest of its band would get the same answer.
        RateBand kept = null;
        while (!bands.isEmpty()) {
            RateBand band = bands.lastEntry().getValue();
            long longest = innerGap + 2L * (pages.size() - hopeless.size() - 1);
            boolean tested = !hopeful.isEmpty() && !band.equals(kept);
            boolean sacrifice = tested && isHopeless(bands, band, longest);
            kept = tested && !sacrifice ? band : kept;
            (sacrifice ? hopeless : hopeful).add(RateBand.take(bands, band.hottest()));
        }
        return NestedRevisitOrder.order(hopeless, hopeful);
    }

    private static boolean isHopeless(NavigableMap<Integer, RateBand> bands, RateBand hottest, long longest) {
        double gain = 0;
        long lastGap = longest;
        for (RateBand colder : bands.headMap(bands.lastKey()).values()) {
            gain += colder.gainInward(lastGap);
            lastGap -= 2L * colder.size();
        }
        return hottest.isWorthSacrifice(lastGap, longest, gain);
    }
}
