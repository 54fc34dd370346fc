package dev.perennial.internal.simulator.ordering;

import static java.util.Objects.requireNonNull;

import dev.perennial.internal.policy.order.UrlPriority;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/** The scores of a whole link graph, which a crawl can only approach. */
public final class ExactScores {
    private static final int ITERATIONS = 300;

    private ExactScores() {}

    public static Map<String, Double> backlinks(Map<String, Set<String>> links) {
        Map<String, Double> counts = new LinkedHashMap<>();
        links.keySet().forEach(url -> counts.put(url, 0.0));
        links.values().forEach(targets -> targets.forEach(url -> counts.merge(url, 1.0, Double::sum)));
        return counts;
    }

    /** As Cho (2001) defines it: a page without links links to all, so the ranks sum to the number of pages. */
    public static Map<String, Double> pageRank(Map<String, Set<String>> links) {
        Map<String, Double> ranks = new LinkedHashMap<>();
        links.keySet().forEach(url -> ranks.put(url, 1.0));
        for (int i = 0; i < ITERATIONS; i++) {
            Map<String, Double> received = new HashMap<>();
            double scattered = 0;
            for (Map.Entry<String, Set<String>> page : links.entrySet()) {
                double rank = requireNonNull(ranks.get(page.getKey()));
                scattered += page.getValue().isEmpty() ? rank / links.size() : 0;
                page.getValue()
                        .forEach(url ->
                                received.merge(url, rank / page.getValue().size(), Double::sum));
            }
            double toAll = scattered;
            ranks.replaceAll((url, rank) ->
                    1 - UrlPriority.DAMPING + UrlPriority.DAMPING * (toAll + received.getOrDefault(url, 0.0)));
        }
        return ranks;
    }

    /** The best pages, with all that tie with the last of them. */
    public static Set<String> best(Map<String, Double> scores, int count) {
        double minScore = scores.values().stream()
                .sorted(Comparator.reverseOrder())
                .toList()
                .get(count - 1);
        return scores.entrySet().stream()
                .filter(page -> page.getValue() >= minScore)
                .map(Map.Entry::getKey)
                .collect(Collectors.toSet());
    }
}
