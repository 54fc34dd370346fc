package dev.perennial.internal.policy.discovery;

import java.util.BitSet;
import java.util.Comparator;

/**
 * A known page that links to new ones.
 *
 * @param expected its estimated yield, in any unit that all hubs share
 * @param pages the numbers of the new pages that it has led to; never altered
 */
public record HubPage(int id, double expected, BitSet pages) {
    /** The highest yield first. Sorting is stable, so equals keep their order. */
    public static final Comparator<HubPage> BEST_FIRST =
            Comparator.comparingDouble(HubPage::expected).reversed();

    /** The pages that both lead to. */
    int shared(BitSet others) {
        BitSet both = (BitSet) pages.clone();
        both.and(others);
        return both.cardinality();
    }

    double jaccard(HubPage other) {
        int shared = shared(other.pages);
        return shared == 0 ? 0 : (double) shared / (pages.cardinality() + other.pages.cardinality() - shared);
    }

    HubPage within(BitSet universe) {
        BitSet kept = (BitSet) pages.clone();
        kept.and(universe);
        return new HubPage(id, expected, kept);
    }
}
