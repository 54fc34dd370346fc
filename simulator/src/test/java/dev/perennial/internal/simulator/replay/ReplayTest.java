package dev.perennial.internal.simulator.replay;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.perennial.internal.core.settings.Settings;
import dev.perennial.internal.policy.PolicySettings;
import dev.perennial.internal.simulator.baseline.KnownRatesCrawler;
import dev.perennial.internal.simulator.baseline.RoundRobinCrawler;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ReplayTest {
    private static final CrawlPace WEEKLY = CrawlPace.of(Duration.ofDays(7));
    private static final ChangeScenario POISSON = SyntheticScenario.POISSON.generate(100, Duration.ofDays(730), 7);
    private static final CrawlScore OURS = score(POISSON, "freshness");

    @Test
    void theScorerMatchesAWorkedExample() {
        PageHistory page = new PageHistory("p", 0, new long[] {10, 20, 70}, new ChangingRegion(0.5, 2));
        FreshnessScorer scorer = new FreshnessScorer(
                new ChangeScenario("", List.of(page), 100, List.of(), SitemapBehaviour.NONE), (p, t) -> {});

        assertThat(List.of(scorer.visit(0, 5), scorer.visit(0, 30), scorer.visit(0, 60)))
                .containsExactly(false, true, false);
        CrawlScore score = scorer.finish();
        assertThat(score.staleness()).isEqualTo(0.5);
        assertThat(score.fragmentStaleness()).isCloseTo((40 * 0.4 + 10 * 2 / 3.0) / 100, within(1e-9));
        assertThat(score.age()).isEqualTo(Duration.ofMillis(7));
        assertThat(score.versions()).isCloseTo(1 / 3.0, within(1e-9));
    }

    @Test
    void visitsDoNotDependOnWhatComesLater() {
        long middle = (POISSON.startMs() + POISSON.endMs()) / 2;
        List<PageHistory> frozen = POISSON.pages().stream()
                .map(page -> new PageHistory(
                        page.url(),
                        page.createdMs(),
                        IntStream.range(0, page.versionAt(middle))
                                .mapToLong(page::changeMs)
                                .toArray(),
                        ChangingRegion.WHOLE))
                .toList();

        assertThat(visitsUntil(new ChangeScenario("", frozen, middle, List.of(), SitemapBehaviour.NONE), middle))
                .hasSizeGreaterThan(4500)
                .isEqualTo(visitsUntil(POISSON, middle));
    }

    @Test
    void comesCloseToTheOptimumAndKnowsHowFreshItIs() {
        assertThat(OURS.fetches() / POISSON.budget(WEEKLY.every())).isBetween(0.95, 1.0);
        assertThat(1 - OURS.staleness())
                .isGreaterThan(0.95
                        * (1 - new KnownRatesCrawler().score(POISSON, WEEKLY).staleness()));
        assertThat(OURS.staleness())
                .isLessThan(RoundRobinCrawler.UNIFORM.score(POISSON, WEEKLY).staleness());
        assertThat(OURS.reportedFreshness().orElseThrow()).isCloseTo(1 - OURS.staleness(), within(0.03));
    }

    @Test
    void eachAimIsBestAtItsOwnMeasure() {
        CrawlScore age = score(POISSON, "age");
        CrawlScore versions = score(POISSON, "versions");
        ChangeScenario fragments = SyntheticScenario.CHURN_SCROLL.generate(100, Duration.ofDays(730), 7);

        assertThat(OURS.staleness()).isLessThan(Math.min(age.staleness(), versions.staleness()));
        assertThat(age.age()).isLessThan(OURS.age()).isLessThan(versions.age());
        assertThat(versions.versions()).isGreaterThan(Math.max(OURS.versions(), age.versions()));
        assertThat(score(fragments, "longevity").fragmentStaleness())
                .isLessThan(score(fragments, "freshness").fragmentStaleness());
    }

    @Test
    void truthfulSitemapsHelpAndLyingOnesDoLittleHarm() {
        assertThat(score(POISSON.with(SitemapBehaviour.TRUTHFUL), "freshness").staleness())
                .isLessThan(0.85 * OURS.staleness());
        assertThat(score(POISSON.with(SitemapBehaviour.ALWAYS_NOW), "freshness").staleness())
                .isLessThan(1.03 * OURS.staleness());
        assertThat(score(POISSON.with(SitemapBehaviour.ABANDONED), "freshness").staleness())
                .isLessThan(1.03 * OURS.staleness());
    }

    private static CrawlScore score(ChangeScenario scenario, String aim) {
        return new PerennialCrawler(Settings.DEFAULTS.with(PolicySettings.AIM, aim)).score(scenario, WEEKLY);
    }

    private static List<String> visitsUntil(ChangeScenario scenario, long untilMs) {
        List<String> visits = new ArrayList<>();
        new PerennialCrawler(Settings.DEFAULTS)
                .crawl(scenario, WEEKLY, new FreshnessScorer(scenario, (page, timeMs) -> {
                    if (timeMs <= untilMs) {
                        visits.add(page + "@" + timeMs);
                    }
                }));
        return visits;
    }
}
