package dev.perennial.internal.simulator.replay;

import dev.perennial.internal.core.settings.Settings;
import dev.perennial.internal.policy.predict.RatePredictor;
import dev.perennial.internal.proto.Hint;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;

/**
 * The production policy, with each new page's prior taken from its URL by the {@link RatePredictor}. The prediction
 * enters as a sitemap's changefreq does, so the site learns how far to trust it. Crawls do without it, since it is no
 * better on real traces.
 */
public record PredictedPriorCrawler(Settings settings) implements SimulatedCrawler {
    /**
     * The predictor is trained anew, on the rates that the crawl has learned, once a page is created this long after.
     */
    private static final int INTERVALS_PER_TRAINING = 2;

    private static final long MIN_TRAINING_GAP_MS = Duration.ofDays(1).toMillis();

    @Override
    public void crawl(ChangeScenario scenario, CrawlPace pace, FreshnessScorer scorer) {
        long gap = Math.max(MIN_TRAINING_GAP_MS, INTERVALS_PER_TRAINING * pace.stretchedMs());
        new PolicyRun(settings, scenario, pace, scorer, new PredictorPrior(gap)).run();
    }

    @Override
    public boolean keepsBudget() {
        return true;
    }

    private static final class PredictorPrior implements PolicyRun.Prior {
        private final long gapMs;
        private Optional<RatePredictor> predictor = Optional.empty();
        private long trainedMs;

        PredictorPrior(long gapMs) {
            this.gapMs = gapMs;
        }

        @Override
        public Hint of(String url, Supplier<List<RatePredictor.Example>> learned, long now) {
            if (now - trainedMs >= gapMs) {
                trainedMs = now;
                predictor = RatePredictor.train(learned.get());
            }
            return predictor
                    .map(trained -> Hint.newBuilder()
                            .setChangePeriodMs(Math.round(1e3 / trained.rate(url)))
                            .build())
                    .orElse(Hint.getDefaultInstance());
        }
    }
}
