package dev.perennial.internal.simulator.baseline;

import dev.perennial.internal.policy.discovery.Cliques;
import dev.perennial.internal.policy.discovery.GreedyCover;
import dev.perennial.internal.policy.discovery.Lead;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;

/**
 * The ways of Dasgupta et al. (2007) to choose, from earlier full recrawls, the old pages to fetch for new ones. The
 * crawler makes no full recrawls, so these are baselines only. Their OD-ALL is OD-WIN with a recrawl at every step.
 */
public enum HubChoice {
    /** The highest yields of the latest recrawl. */
    OD_1,
    /** The highest mean yields. */
    OD_WIN,
    /** The best of each cluster of the latest recrawl. */
    CLIQ_1,
    /** Those, and every page by its mean yield. */
    CLIQ_WIN,
    /** The greedy cover of the latest recrawl. Given the recrawl that it is judged on, this is their GREEDY. */
    COV;

    /** At most {@code k} pages, from recrawls that are evenly spaced and end with the latest. */
    public List<Integer> choose(List<Recrawl> history, int k) {
        List<Lead> latest = history.get(history.size() - 1).leads();
        Stream<Lead> ranked = switch (this) {
            case OD_1 -> latest.stream().sorted(Lead.BEST_FIRST);
            case OD_WIN -> means(history).sorted(Lead.BEST_FIRST);
            case CLIQ_1 -> Cliques.representatives(latest, Cliques.TOLERANCE).stream();
            case CLIQ_WIN ->
                Stream.concat(Cliques.representatives(latest, Cliques.TOLERANCE).stream(), means(history))
                        .sorted(Lead.BEST_FIRST);
            case COV -> GreedyCover.of(latest, k).stream().map(GreedyCover.Choice::lead);
        };
        return ranked.map(Lead::id).distinct().limit(k).toList();
    }

    /** With no decay, as in the paper's results. */
    private static Stream<Lead> means(List<Recrawl> history) {
        Map<Integer, Lead> means = new TreeMap<>();
        for (Recrawl recrawl : history) {
            for (Lead lead : recrawl.leads()) {
                means.merge(
                        lead.id(),
                        new Lead(lead.id(), lead.expected() / history.size(), lead.pages()),
                        (sum, next) -> new Lead(sum.id(), sum.expected() + next.expected(), next.pages()));
            }
        }
        return means.values().stream();
    }
}
