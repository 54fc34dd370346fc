package dev.perennial.internal.policy.discovery;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;

/**
 * CLIQ (Dasgupta et al., 2007): pages that lead to nearly the same new ones form a cluster, which one of them
 * represents.
 */
public final class HubClusters {
    /** The paper's ε_b: two pages are joined when the Jaccard similarity of their sets is within this of 1. */
    public static final double TOLERANCE = 0.2;

    private HubClusters() {}

    /** The hub with the highest yield of each connected component, the highest first. */
    public static List<HubPage> representatives(List<HubPage> hubPages, double tolerance) {
        List<HubPage> left = new ArrayList<>(hubPages);
        left.sort(HubPage.BEST_FIRST);
        List<HubPage> representatives = new ArrayList<>();
        while (!left.isEmpty()) {
            HubPage best = left.remove(0);
            representatives.add(best);
            Deque<HubPage> unexplored = new ArrayDeque<>(List.of(best));
            while (!unexplored.isEmpty()) {
                HubPage member = unexplored.remove();
                for (Iterator<HubPage> others = left.iterator(); others.hasNext(); ) {
                    HubPage other = others.next();
                    if (member.jaccard(other) + tolerance >= 1) {
                        unexplored.add(other);
                        others.remove();
                    }
                }
            }
        }
        return representatives;
    }
}
