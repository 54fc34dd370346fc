package dev.perennial.internal.simulator.replay;

import dev.perennial.internal.core.settings.Settings;

/** The production policy, driven as the scheduler and the estimator drive it. */
public record PerennialCrawler(Settings settings) implements SimulatedCrawler {
    @Override
    public void crawl(ChangeScenario scenario, CrawlPace pace, FreshnessScorer scorer) {
        new PolicyRun(settings, scenario, pace, scorer, PolicyRun.Prior.NONE).run();
    }

    @Override
    public boolean keepsBudget() {
        return true;
    }
}
