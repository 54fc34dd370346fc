package dev.perennial.internal.simulator.ordering;

import dev.perennial.internal.core.url.PageUrls;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** The two ways of crawling in parallel without exchanging links, which Cho (2001) found worse than exchange. */
final class FirewallModes {
    /** Both as shares: of the wanted pages that were fetched, and of those fetched that were fetched again. */
    record Result(int downloads, double coverage, double overlap) {}

    private FirewallModes() {}

    /** Each process begins at a seed. It drops the links that leave its part of the web, or crosses over to follow them. */
    static Result run(Map<String, Set<String>> links, List<String> seeds, boolean crossOver) {
        Set<String> fetchedByAny = new HashSet<>();
        int downloads = 0;
        for (String seed : seeds) {
            Set<String> seen = new HashSet<>(Set.of(seed));
            for (Deque<String> queue = new ArrayDeque<>(seen); !queue.isEmpty(); ) {
                for (String url : links.getOrDefault(queue.poll(), Set.of())) {
                    if ((crossOver || PageUrls.hostOf(url).equals(PageUrls.hostOf(seed))) && seen.add(url)) {
                        queue.add(url);
                    }
                }
            }
            downloads += seen.size();
            fetchedByAny.addAll(seen);
        }
        int distinct = fetchedByAny.size();
        return new Result(downloads, (double) distinct / links.size(), (double) (downloads - distinct) / distinct);
    }
}
