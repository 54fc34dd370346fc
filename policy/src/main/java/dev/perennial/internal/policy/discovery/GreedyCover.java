package dev.perennial.internal.policy.discovery;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;

/**
 * GREEDY (Dasgupta et al., 2007): takes again and again the page with the most yield that is not yet covered. Where each
 * yield is the size of its set, that is the paper's rule; otherwise the sets only say how the yields overlap.
 */
public final class GreedyCover {
    /** A hub in the cover, with the part of its pages that none before it leads to. */
    public record Choice(HubPage hubPage, double uncovered) {}

    private GreedyCover() {}

    /** Stops at {@code max} hubs, or when none adds anything. Ties go to the earlier hub. */
    public static List<Choice> of(List<HubPage> hubPages, int max) {
        List<Choice> cover = new ArrayList<>();
        BitSet covered = new BitSet();
        while (cover.size() < max) {
            Choice best = null;
            for (HubPage hubPage : hubPages) {
                int size = hubPage.pages().cardinality();
                int gain = size - hubPage.shared(covered);
                if (gain > 0
                        && (best == null || hubPage.expected() * gain / size > uncoveredYield(best) * (1 + 1e-9))) {
                    best = new Choice(hubPage, (double) gain / size);
                }
            }
            if (best == null) {
                break;
            }
            cover.add(best);
            covered.or(best.hubPage().pages());
        }
        return cover;
    }

    private static double uncoveredYield(Choice choice) {
        return choice.hubPage().expected() * choice.uncovered();
    }
}
