package dev.perennial.internal.policy.discovery;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;

/** CLIQ (Dasgupta et al., 2007): pages that lead to nearly the same new ones form a cluster, for which one stands. */
public final class Cliques {
    /** The paper's ε_b: two pages are joined when the Jaccard similarity of their sets is within this of 1. */
    public static final double TOLERANCE = 0.2;

    private Cliques() {}

    /** The lead with the highest yield of each connected component, the highest first. */
    public static List<Lead> representatives(List<Lead> leads, double tolerance) {
        List<Lead> left = new ArrayList<>(leads);
        left.sort(Lead.BEST_FIRST);
        List<Lead> representatives = new ArrayList<>();
        while (!left.isEmpty()) {
            Lead best = left.remove(0);
            representatives.add(best);
            Deque<Lead> unexplored = new ArrayDeque<>(List.of(best));
            while (!unexplored.isEmpty()) {
                Lead member = unexplored.remove();
                for (Iterator<Lead> others = left.iterator(); others.hasNext(); ) {
                    Lead other = others.next();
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
