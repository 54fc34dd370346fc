package dev.perennial.internal.simulator.compare;

import dev.perennial.internal.core.InputException;
import dev.perennial.internal.core.settings.Settings;
import dev.perennial.internal.simulator.replay.ChangeScenario;
import dev.perennial.internal.simulator.replay.CrawlPace;
import dev.perennial.internal.simulator.replay.CrawlScore;
import dev.perennial.internal.simulator.replay.FreshnessScorer;
import dev.perennial.internal.simulator.replay.SimulatedCrawler;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.function.Predicate;

/** Runs policies on one scenario at one budget. */
public final class PolicyComparison {
    /** A policy's run at the budget, and the pace that gave it. */
    public record Entry(ComparedPolicy comparedPolicy, CrawlPace pace, CrawlScore score) {}

    /** No curve is followed further than this many times the budget, or this fraction of it. */
    public static final double MAX_BUDGET_FACTOR = 8;

    private static final long MAX_REVISITS = 20_000_000;
    private static final double STEP = 1.11;
    private static final int MAX_TRIES = 60;

    /** Scores taken past the staleness sought, so that it lies in the middle of those fitted. */
    private static final int SCORES_PAST_TARGET = 3;

    private final ChangeScenario scenario;
    private final Duration every;
    private final Settings settings;

    public PolicyComparison(ChangeScenario scenario, Duration every, Settings settings) {
        this.scenario = scenario;
        this.every = every;
        this.settings = settings;
        if (budget() > MAX_REVISITS || budget() < 1) {
            throw new InputException(String.format(
                    Locale.ROOT,
                    "--every comes to %,.0f revisits; it must come to between 1 and %,d",
                    Math.floor(budget()),
                    MAX_REVISITS));
        }
    }

    public ChangeScenario scenario() {
        return scenario;
    }

    public double budget() {
        return scenario.budget(every);
    }

    /**
     * A rule without a budget is tuned in hindsight: its constants are scaled until it spends no more than this one.
     */
    public Entry run(ComparedPolicy comparedPolicy, FreshnessScorer.Listener listener) {
        SimulatedCrawler crawler = comparedPolicy.crawler(settings);
        CrawlPace pace = crawler.keepsBudget() ? CrawlPace.of(every) : calibrate(crawler);
        FreshnessScorer scorer = new FreshnessScorer(scenario, listener);
        crawler.crawl(scenario, pace, scorer);
        return new Entry(comparedPolicy, pace, scorer.finish());
    }

    public Entry run(ComparedPolicy comparedPolicy) {
        return run(comparedPolicy, (page, timeMs) -> {});
    }

    /** Follows a policy from the budget, both ways, until it has passed a staleness. */
    public CostCurve curveThrough(Entry entry, double staleness) {
        List<CrawlScore> scores = new ArrayList<>(List.of(entry.score()));
        extendCurve(entry, STEP, score -> score.staleness() >= staleness, scores);
        extendCurve(entry, 1 / STEP, score -> score.staleness() <= staleness, scores);
        scores.sort(Comparator.comparingLong(CrawlScore::fetches));
        return new CostCurve(entry.comparedPolicy(), scores);
    }

    /** A policy at half the budget, at the budget and at twice the budget. */
    public CostCurve curveAround(Entry entry) {
        SimulatedCrawler crawler = entry.comparedPolicy().crawler(settings);
        return new CostCurve(
                entry.comparedPolicy(),
                List.of(
                        crawler.score(scenario, entry.pace().times(2)),
                        entry.score(),
                        crawler.score(scenario, entry.pace().times(0.5))));
    }

    private void extendCurve(Entry entry, double step, Predicate<CrawlScore> passed, List<CrawlScore> scores) {
        SimulatedCrawler crawler = entry.comparedPolicy().crawler(settings);
        CrawlPace pace = entry.pace();
        int beyond = 0;
        for (int tries = 0; tries < MAX_TRIES && beyond < SCORES_PAST_TARGET; tries++) {
            pace = pace.times(step);
            CrawlScore score = crawler.score(scenario, pace);
            scores.add(score);
            beyond += passed.test(score) ? 1 : 0;
            if (score.fetches() > budget() * MAX_BUDGET_FACTOR || score.fetches() < budget() / MAX_BUDGET_FACTOR) {
                return;
            }
        }
    }

    private CrawlPace calibrate(SimulatedCrawler crawler) {
        // From the cheap side, since a rule that runs too fast may take very long to finish.
        CrawlPace affordable = CrawlPace.of(every).times(256);
        double step = 2;
        for (int tries = 0; tries < MAX_TRIES && step > 1.004; tries++) {
            CrawlPace faster = affordable.times(1 / step);
            if (crawler.score(scenario, faster).fetches() <= budget()) {
                affordable = faster;
                step = step < 2 ? Math.sqrt(step) : step;
            } else {
                step = Math.sqrt(step);
            }
        }
        return affordable;
    }
}
