package dev.perennial.internal.policy.capture;

import static java.util.Objects.requireNonNull;

import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.TreeSet;

/**
 * Waiting pages of nearly one rate. SHARC-Selective asks, page after page, what all colder pages would gain by moving
 * one gap inward. Within a band that sum telescopes to two terms, so a question costs as many steps as there are bands
 * (a few hundred at most) and not pages.
 */
final class RateBand {
    private static final double LOG_WIDTH = Math.log(1.05);
    /** Slower pages are all alike: in a million slots they change with a chance of a millionth. */
    private static final double SLOWEST = 1e-12;
    /** Sums of many terms differ by this much from rounding alone, which must not decide a tie. */
    private static final double ROUNDING = 1e-12;

    private final NavigableSet<CaptureCandidate> pages = new TreeSet<>();
    private double rates;

    /** Bands by a key that rises with their rate. */
    static void file(NavigableMap<Integer, RateBand> bands, CaptureCandidate page) {
        RateBand band = bands.computeIfAbsent(keyOf(page), unused -> new RateBand());
        band.pages.add(page);
        band.rates += page.rate();
    }

    static CaptureCandidate take(NavigableMap<Integer, RateBand> bands, CaptureCandidate page) {
        RateBand band = requireNonNull(bands.get(keyOf(page)));
        band.pages.remove(page);
        band.rates -= page.rate();
        if (band.pages.isEmpty()) {
            bands.remove(keyOf(page));
        }
        return page;
    }

    private static int keyOf(CaptureCandidate page) {
        return (int) Math.floor(Math.log(Math.max(SLOWEST, page.rate())) / LOG_WIDTH);
    }

    int size() {
        return pages.size();
    }

    CaptureCandidate hottest() {
        return pages.last();
    }

    CaptureCandidate coldest() {
        return pages.first();
    }

    /** The expected coherence that the band gains if all of it moves one gap inward, given its longest gap. */
    double gainInward(long lastGap) {
        return unchanged(lastGap - 2L * size()) - unchanged(lastGap);
    }

    /**
     * Whether to give one of the band's pages the longest gap. The rest of the band then moves inward, so in effect the
     * band trades its own last gap for that one.
     */
    boolean isWorthSacrifice(long lastGap, long longestGap, double gainOfColder) {
        return gainOfColder > unchanged(lastGap) - unchanged(longestGap) + ROUNDING;
    }

    private double unchanged(long gap) {
        return Math.exp(-Math.max(0, rates) / size() * Math.max(0, gap));
    }
}
