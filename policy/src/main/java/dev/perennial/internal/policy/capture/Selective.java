package dev.perennial.internal.policy.capture;

import java.util.ArrayList;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;

/**
 * SHARC-Selective, offline: hottest first, a page takes the shortest free gap, unless more pages are expected to stay
 * unchanged if it takes the longest and all colder ones move inward.
 */
final class Selective {
    private Selective() {}

    /** The visit order of a pyramid whose gaps are {@code innerGap}, 2 more, 4 more and so on. */
    static List<Candidate> order(List<Candidate> pages, int innerGap) {
        NavigableMap<Integer, Band> bands = new TreeMap<>();
        pages.forEach(page -> Band.file(bands, page));
        List<Candidate> hopeful = new ArrayList<>();
        List<Candidate> hopeless = new ArrayList<>();
        // Keeping a page moves no other, so the rest of its band would get the same answer.
        Band kept = null;
        while (!bands.isEmpty()) {
            Band band = bands.lastEntry().getValue();
            long longest = innerGap + 2L * (pages.size() - hopeless.size() - 1);
            boolean tested = !hopeful.isEmpty() && !band.equals(kept);
            boolean sacrifice = tested && isHopeless(bands, band, longest);
            kept = tested && !sacrifice ? band : kept;
            (sacrifice ? hopeless : hopeful).add(Band.take(bands, band.hottest()));
        }
        return Pyramid.order(hopeless, hopeful);
    }

    private static boolean isHopeless(NavigableMap<Integer, Band> bands, Band hottest, long longest) {
        double gain = 0;
        long lastGap = longest;
        for (Band colder : bands.headMap(bands.lastKey()).values()) {
            gain += colder.gainInward(lastGap);
            lastGap -= 2L * colder.size();
        }
        return hottest.isWorthSacrifice(lastGap, longest, gain);
    }
}
