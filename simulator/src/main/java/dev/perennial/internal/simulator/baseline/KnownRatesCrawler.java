package dev.perennial.internal.simulator.baseline;

import dev.perennial.internal.simulator.replay.ChangeScenario;
import dev.perennial.internal.simulator.replay.CrawlPace;
import dev.perennial.internal.simulator.replay.FreshnessScorer;
import dev.perennial.internal.simulator.replay.SimulatedCrawler;
import java.util.List;

/** Knows every page's true rate, which only a synthetic web has, and visits at the intervals that are best for them. */
public final class KnownRatesCrawler implements SimulatedCrawler {
    @Override
    public void crawl(ChangeScenario scenario, CrawlPace pace, FreshnessScorer scorer) {
        List<OptimalAllocation.Pages> pages =
                scenario.rates().stream().map(OptimalAllocation.Pages::one).toList();
        List<Double> frequencies = OptimalAllocation.FRESHNESS
                .solve(pages, pages.size() * 1000.0 / pace.stretchedMs())
                .frequencies();
        for (int page = 0; page < pages.size(); page++) {
            double interval = 1000 / frequencies.get(page);
            double time = scenario.pages().get(page).createdMs() + interval * RoundRobinCrawler.phase(page);
            for (; time <= scenario.endMs(); time += interval) {
                scorer.visit(page, (long) time);
            }
        }
    }

    @Override
    public boolean keepsBudget() {
        return true;
    }
}
