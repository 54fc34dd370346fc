package dev.perennial.internal.simulator.baseline;

import dev.perennial.internal.policy.discovery.HubPage;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collection;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntPredicate;

/**
 * One full recrawl, as Dasgupta et al. (2007) see it. Pages are numbers.
 *
 * @param hubPages each old page that leads to new ones, in order of number, with its share of them as its yield
 * @param newPages all that can be reached
 */
public record FullRecrawl(List<HubPage> hubPages, int newPages) {
    /** Follows the links of each old page for as long as they run through new pages. */
    public static FullRecrawl of(Map<Integer, List<Integer>> links, IntPredicate isNew) {
        Map<Integer, BitSet> reached = new TreeMap<>();
        BitSet all = new BitSet();
        for (int page : links.keySet()) {
            BitSet found = isNew.test(page) ? new BitSet() : reachable(page, links, isNew);
            if (!found.isEmpty()) {
                reached.put(page, found);
                all.or(found);
            }
        }
        List<HubPage> hubPages = new ArrayList<>();
        reached.forEach((page, found) ->
                hubPages.add(new HubPage(page, (double) found.cardinality() / all.cardinality(), found)));
        return new FullRecrawl(hubPages, all.cardinality());
    }

    /** The share of the new pages that fetching some old ones would find. */
    public double coverage(Collection<Integer> fetched) {
        return (double) found(fetched) / newPages;
    }

    /** The old pages fetched for each new one found. */
    public double overhead(Collection<Integer> fetched) {
        return (double) fetched.size() / found(fetched);
    }

    private int found(Collection<Integer> fetched) {
        BitSet found = new BitSet();
        hubPages.stream()
                .filter(hubPage -> fetched.contains(hubPage.id()))
                .forEach(hubPage -> found.or(hubPage.pages()));
        return found.cardinality();
    }

    private static BitSet reachable(int from, Map<Integer, List<Integer>> links, IntPredicate isNew) {
        BitSet found = new BitSet();
        Deque<Integer> unread = new ArrayDeque<>(List.of(from));
        while (!unread.isEmpty()) {
            for (int target : links.getOrDefault(unread.remove(), List.of())) {
                if (isNew.test(target) && !found.get(target)) {
                    found.set(target);
                    unread.add(target);
                }
            }
        }
        return found;
    }
}
