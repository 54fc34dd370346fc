package dev.perennial.internal.simulator.replay;

/** A way to revisit the pages of a scenario. */
public interface SimulatedCrawler {
    /** Makes its visits through the scorer. */
    void crawl(ChangeScenario scenario, CrawlPace pace, FreshnessScorer scorer);

    /** False if the stretch that spends a budget has to be found by trying. */
    boolean keepsBudget();

    default CrawlScore score(ChangeScenario scenario, CrawlPace pace) {
        FreshnessScorer scorer = new FreshnessScorer(scenario, (page, timeMs) -> {});
        crawl(scenario, pace, scorer);
        return scorer.finish();
    }
}
