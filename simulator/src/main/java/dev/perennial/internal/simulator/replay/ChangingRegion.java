package dev.perennial.internal.simulator.replay;

import java.util.stream.LongStream;

/**
 * The part of a page that changes (Olston and Pandey, 2008). Each change adds one item and drops the oldest, so one
 * item is churn and several are a scroll.
 *
 * @param share its part of the page's fragments
 */
public record ChangingRegion(double share, int items) {
    /** Any change replaces everything. */
    public static final ChangingRegion WHOLE = new ChangingRegion(1, 1);

    private static final int FRAGMENTS = 100;

    /** The Jaccard distance between versions so many changes apart. */
    double divergence(int changes) {
        double replaced = share * Math.min(changes, items) / items;
        return 2 * replaced / (1 + replaced);
    }

    /** Distinct numbers for the fragments of one version of a page. */
    LongStream fragments(int page, int version) {
        int perItem = (int) Math.round(share * FRAGMENTS / items);
        long first = (long) page << 40;
        long scrolled = first + FRAGMENTS + (long) version * perItem;
        return LongStream.concat(
                LongStream.range(first, first + FRAGMENTS - (long) perItem * items),
                LongStream.range(scrolled, scrolled + (long) perItem * items));
    }
}
