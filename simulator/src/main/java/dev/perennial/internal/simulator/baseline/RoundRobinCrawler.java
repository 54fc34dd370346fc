package dev.perennial.internal.simulator.baseline;

import dev.perennial.internal.simulator.replay.ChangeScenario;
import dev.perennial.internal.simulator.replay.CrawlPace;
import dev.perennial.internal.simulator.replay.FreshnessScorer;
import dev.perennial.internal.simulator.replay.SimulatedCrawler;

/** Crawlers that visit every page once per round (Cho and Garcia-Molina, 2000). */
public enum RoundRobinCrawler implements SimulatedCrawler {
    /** The visits are spread over the whole round. */
    UNIFORM,
    /** They take its first quarter. */
    BATCH,
    /** As a batch, but the copies are shown only when it has ended. */
    SHADOWED;

    private static final double GOLDEN_RATIO = 0.6180339887498949;

    @Override
    public void crawl(ChangeScenario scenario, CrawlPace pace, FreshnessScorer scorer) {
        long round = pace.stretchedMs();
        long pass = this == UNIFORM ? round : round / 4;
        long start = scenario.startMs();
        for (int page = 0; page < scenario.pages().size(); page++) {
            long offset = (long) (pass * phase(page));
            long created = scenario.pages().get(page).createdMs();
            long firstRound = Math.floorDiv(created - start - offset, round) + 1;
            for (long time = start + firstRound * round + offset; time <= scenario.endMs(); time += round) {
                scorer.visit(page, time, this == SHADOWED ? time - offset + pass : time);
            }
        }
    }

    /** Between 0 and 1, and far apart for pages next to each other, since those often change together. */
    public static double phase(int page) {
        return ((page + 1) * GOLDEN_RATIO) % 1;
    }

    @Override
    public boolean keepsBudget() {
        return true;
    }
}
