package dev.perennial.internal.cli.simulate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.awaitility.Awaitility.await;

import dev.perennial.internal.cli.Perennial;
import dev.perennial.internal.core.settings.CrawlSettings;
import dev.perennial.internal.core.settings.Settings;
import dev.perennial.internal.simulator.replay.ChangeScenario;
import dev.perennial.internal.simulator.replay.ChangingRegion;
import dev.perennial.internal.simulator.replay.CrawlPace;
import dev.perennial.internal.simulator.replay.CrawlScore;
import dev.perennial.internal.simulator.replay.FreshnessScorer;
import dev.perennial.internal.simulator.replay.PageHistory;
import dev.perennial.internal.simulator.replay.PerennialCrawler;
import dev.perennial.internal.simulator.replay.SitemapBehaviour;
import dev.perennial.internal.simulator.web.RequestLog.Entry;
import dev.perennial.internal.simulator.web.SyntheticWeb;
import dev.perennial.internal.simulator.web.WebPage;
import dev.perennial.internal.simulator.web.WebPlan;
import dev.perennial.internal.simulator.web.WebServer;
import java.nio.file.Path;
import java.time.Duration;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A real crawl on loopback, judged from the server's log, beside the simulator's run on the same changes. */
class LiveBudgetTest {
    private static final int SITES = 4;
    private static final int PAGES = 15;
    private static final int BUDGET = 20;
    private static final int REQUESTS = 560;

    /** Requests left out of the rate: discovery, and the first prices. */
    private static final int SETTLING = 160;

    @TempDir
    Path data;

    @Test
    void theCrawlHoldsItsBudgetAndAgreesWithTheSimulator() throws Exception {
        SyntheticWeb web = new SyntheticWeb(WebPlan.of(1, SITES, PAGES)
                .withChanges(0.5, Duration.ofSeconds(3), Duration.ofSeconds(20))
                .withNoise(0)
                .withNews(0));
        try (WebServer server = WebServer.start(web, WebServer.Options.LOGGED, InstantSource.system())) {
            crawl(server);
            List<Entry> requests = server.log().entries();
            long end = requests.get(REQUESTS).timeMs();
            double rate = (REQUESTS - SETTLING)
                    * 1000.0
                    / (end - requests.get(SETTLING).timeMs());

            List<WebPage> pages = IntStream.range(0, SITES)
                    .boxed()
                    .flatMap(site -> web.pages(site).stream())
                    .toList();
            ChangeScenario scenario = new ChangeScenario(
                    "live",
                    pages.stream().map(page -> history(server, page, end)).toList(),
                    end,
                    List.of(),
                    SitemapBehaviour.NONE);
            FreshnessScorer scorer = new FreshnessScorer(scenario, (page, timeMs) -> {});
            for (int page = 0; page < pages.size(); page++) {
                List<Entry> visits = server.log().entries(pages.get(page));
                for (Entry visit : visits.subList(1, visits.size())) {
                    if (visit.timeMs() <= end) {
                        scorer.visit(page, visit.timeMs());
                    }
                }
            }
            CrawlScore live = scorer.finish();
            // At the revisits that the crawl made, since the simulator's first fetches are free.
            CrawlPace pace =
                    new CrawlPace(Duration.ofSeconds(1), scenario.budget(Duration.ofSeconds(1)) / live.fetches());
            CrawlScore simulated = new PerennialCrawler(Settings.DEFAULTS.with(CrawlSettings.MIN_INTERVAL, "250ms"))
                    .score(scenario, pace);

            System.out.printf(
                    Locale.ROOT,
                    "Budget %d/s, measured %.2f/s. Staleness %.3f live, %.3f simulated.%n",
                    BUDGET,
                    rate,
                    live.staleness(),
                    simulated.staleness());
            // The window is 20 s. The bucket may hold 2 s of tokens at either end, and a busy machine can stall.
            assertThat(rate).isBetween(0.8 * BUDGET, 1.12 * BUDGET);
            assertThat(live.staleness()).isCloseTo(simulated.staleness(), within(0.05));
            assertThat(server.log().politenessViolations(Duration.ofMillis(10))).isEmpty();
        }
    }

    private void crawl(WebServer server) throws Exception {
        List<Object> args = new ArrayList<>(List.of("crawl", "--data", data, "--http", "off"));
        args.addAll(List.of("--budget", BUDGET + "/s", "--delay", "10ms", "--min-interval", "250ms"));
        // The simulator is shown only whether a page changed.
        args.addAll(List.of("--exclude", "sitemap|feed"));
        args.addAll(server.seeds());
        Perennial perennial = new Perennial();
        CompletableFuture<Perennial.Result> result = perennial.start(args.toArray());
        try {
            await().atMost(Duration.ofMinutes(2))
                    .until(() -> result.isDone() || server.log().entries().size() > REQUESTS);
        } finally {
            perennial.stop();
        }
        assertThat(result.get(1, TimeUnit.MINUTES).status()).as(perennial.err()).isZero();
    }

    private static PageHistory history(WebServer server, WebPage page, long end) {
        long found = server.log().entries(page).get(0).timeMs();
        long[] changes = LongStream.rangeClosed(page.versionAt(found) + 1, page.versionAt(end))
                .map(page::startOfVersion)
                .toArray();
        return new PageHistory(server.url(page), found, changes, ChangingRegion.WHOLE);
    }
}
