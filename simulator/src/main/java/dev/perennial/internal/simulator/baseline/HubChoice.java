package dev.perennial.internal.simulator.baseline;

import dev.perennial.internal.policy.discovery.GreedyCover;
import dev.perennial.internal.policy.discovery.HubClusters;
import dev.perennial.internal.policy.discovery.HubPage;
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
    public List<Integer> choose(List<FullRecrawl> history, int k) {
        List<HubPage> latest = history.get(history.size() - 1).hubPages();
        Stream<HubPage> ranked = switch (this) {
            case OD_1 -> latest.stream().sorted(HubPage.BEST_FIRST);
            case OD_WIN -> means(history).sorted(HubPage.BEST_FIRST);
            case CLIQ_1 -> HubClusters.representatives(latest, HubClusters.TOLERANCE).stream();
            case CLIQ_WIN ->
                Stream.concat(HubClusters.representatives(latest, HubClusters.TOLERANCE).stream(), means(history))
                        .sorted(HubPage.BEST_FIRST);
            case COV -> GreedyCover.of(latest, k).stream().map(GreedyCover.Choice::hubPage);
        };
        return ranked.map(HubPage::id).distinct().limit(k).toList();
    }

    /** With no decay, as in the paper's results. */
    private static Stream<HubPage> means(List<FullRecrawl> history) {
        Map<Integer, HubPage> means = new TreeMap<>();
        for (FullRecrawl recrawl : history) {
            for (HubPage hubPage : recrawl.hubPages()) {
                means.merge(
                        hubPage.id(),
                        new HubPage(hubPage.id(), hubPage.expected() / history.size(), hubPage.pages()),
                        (sum, next) -> new HubPage(sum.id(), sum.expected() + next.expected(), next.pages()));
            }
        }
        return means.values().stream();
    }
}
