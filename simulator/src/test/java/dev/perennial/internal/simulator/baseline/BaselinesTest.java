package dev.perennial.internal.simulator.baseline;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.perennial.internal.simulator.replay.ChangeScenario;
import dev.perennial.internal.simulator.replay.ChangingRegion;
import dev.perennial.internal.simulator.replay.CrawlPace;
import dev.perennial.internal.simulator.replay.PageHistory;
import dev.perennial.internal.simulator.replay.SitemapBehaviour;
import java.time.Duration;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BaselinesTest {
    private static final long MONTH = Duration.ofDays(30).toMillis();

    @Test
    void nutchShrinksAndStretchesItsInterval() {
        IntervalRule.Pacer nutch = IntervalRule.NUTCH.start(CrawlPace.of(Duration.ofSeconds(30)));

        assertThat(nutch.after(30, true)).isCloseTo(24, within(1e-9));
        assertThat(nutch.after(24, false)).isCloseTo(24 * 1.4 - 0.3 * 24, within(1e-9));
        assertThat(nutch.after(1000, false)).isCloseTo(0.7 * 90, within(1e-9));
    }

    @Test
    void stormCrawlerHalvesTowardsItsMinimumAndStretchesToItsMaximum() {
        IntervalRule.Pacer stormCrawler = IntervalRule.STORMCRAWLER.start(CrawlPace.of(Duration.ofSeconds(24)));

        assertThat(stormCrawler.after(24, true)).isEqualTo(12.5);
        assertThat(stormCrawler.after(24, false)).isEqualTo(36);
        assertThat(stormCrawler.after(300, false)).isEqualTo(14 * 24);
    }

    @ParameterizedTest
    @CsvSource({"UNIFORM, 0.885", "BATCH, 0.885", "SHADOWED, 0.858"})
    void monthlyRoundsOverPagesThatChangeEveryFourMonths(RoundRobinCrawler crawler, double freshness) {
        Random random = new Random(1);
        List<PageHistory> pages = IntStream.range(0, 400)
                .mapToObj(page -> new PageHistory(
                        "p" + page,
                        0,
                        random.longs(100, 1, 400 * MONTH).sorted().toArray(),
                        ChangingRegion.WHOLE))
                .toList();
        ChangeScenario scenario = new ChangeScenario("", pages, 400 * MONTH, List.of(), SitemapBehaviour.NONE);

        assertThat(1
                        - crawler.score(scenario, CrawlPace.of(Duration.ofDays(30)))
                                .staleness())
                .isCloseTo(freshness, within(0.003));
    }
}
