package dev.perennial.internal.policy.capture;

import com.google.common.collect.Lists;
import java.util.ArrayList;
import java.util.List;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;

/**
 * SHARC-Selective, online: before each visit the waiting pages are judged against the longest free gaps, and the hottest
 * hopeless one is fetched, or else the coldest.
 */
final class SharcSelectiveOnline implements CaptureOrder {
    private final NavigableMap<Integer, RateBand> bands = new TreeMap<>();
    private final List<CaptureCandidate> visited = new ArrayList<>();
    private final int expected;
    private final int innerGap;
    private int waiting;

    SharcSelectiveOnline(int expected, int innerGap) {
        this.expected = expected;
        this.innerGap = innerGap;
    }

    @Override
    public void add(CaptureCandidate page) {
        RateBand.file(bands, page);
        waiting++;
    }

    @Override
    public Optional<CaptureCandidate> next() {
        if (waiting == 0) {
            return Optional.empty();
        }
        int free = Math.max(expected - visited.size(), waiting);
        // As offline, the innermost gap goes to the hottest page untested, once it is among those on offer.
        Optional<CaptureCandidate> innermost = free == waiting && waiting > 1
                ? Optional.of(RateBand.take(bands, bands.lastEntry().getValue().hottest()))
                : Optional.empty();
        CaptureCandidate page = RateBand.take(bands, choose(innerGap + 2L * (free - 1)));
        innermost.ifPresent(hottest -> RateBand.file(bands, hottest));
        waiting--;
        visited.add(page);
        return Optional.of(page);
    }

    /** All pages hotter than the hottest hopeless one are kept, so one pass over the bands finds it. */
    private CaptureCandidate choose(long longest) {
        CaptureCandidate choice = bands.firstEntry().getValue().coldest();
        double gain = 0;
        long lastGap = longest;
        for (RateBand band : bands.values()) {
            if (band.isWorthSacrifice(lastGap, longest, gain)) {
                choice = band.hottest();
            }
            gain += band.gainInward(lastGap);
            lastGap -= 2L * band.size();
        }
        return choice;
    }

    @Override
    public List<CaptureCandidate> revisits() {
        return Lists.reverse(visited);
    }
}
