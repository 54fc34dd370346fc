package dev.perennial.internal.scheduler.partition;

import static java.time.Duration.ofDays;
import static java.time.Duration.ofHours;
import static java.time.Duration.ofMinutes;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.perennial.internal.core.settings.CrawlSettings;
import dev.perennial.internal.core.settings.Settings;
import dev.perennial.internal.policy.Price;
import dev.perennial.internal.proto.SiteStatus;
import dev.perennial.internal.proto.Waiting;
import dev.perennial.internal.scheduler.config.SchedulerSettings;
import dev.perennial.internal.scheduler.ledger.Ledger;
import dev.perennial.internal.scheduler.ledger.Recovered;
import dev.perennial.internal.store.Table;
import java.time.Duration;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SchedulingTest {
    private static final Settings NO_DELAY =
            Settings.DEFAULTS.with(CrawlSettings.DELAY, "0").with(CrawlSettings.MIN_INTERVAL, "1s");

    private static List<Long> gaps(List<Long> times) {
        return IntStream.range(1, times.size())
                .mapToObj(i -> times.get(i) - times.get(i - 1))
                .toList();
    }

    @ParameterizedTest
    @ValueSource(longs = {1, 60, 3_600, 86_400, 400 * 86_400})
    void visitsComeOnTimeWhateverTheInterval(long seconds) {
        Rig rig = new Rig(NO_DELAY);
        rig.offerPages("a.test", 1, ofSeconds(seconds));
        rig.run(Duration.ofMillis(seconds * 3_500));
        assertThat(gaps(rig.visitsTo("http://a.test/0")))
                .hasSize(3)
                .allSatisfy(gap -> assertThat(gap - seconds * 1000).isBetween(0L, 150L));
    }

    @Test
    void aLongFirstPassKeepsFewBucketsAndALaterRunRevisitsEveryPage() {
        Rig rig = new Rig(Settings.DEFAULTS.with(SchedulerSettings.ONCE, "true").with(CrawlSettings.DELAY, "5s"));
        rig.offer(IntStream.range(0, 1_000).mapToObj(i -> Rig.seed("http://a.test/" + i)));
        rig.run(ofMinutes(86));
        rig.stop();
        assertThat(rig.pageRequests("a.test")).hasSize(1_000);
        assertThat(Recovered.from(Ledger.open(rig.store, 0)).queues()).hasSizeLessThan(10);

        rig.settings = NO_DELAY.with(CrawlSettings.MAX_INTERVAL, "20s");
        rig.limits = new Limits(10, 100, 1_000, 1 << 20);
        rig.reopen(true);
        rig.requests.clear();
        rig.run(ofSeconds(60));
        assertThat(rig.pageRequests("a.test").stream().map(Rig.Request::url).distinct())
                .hasSize(1_000);
    }

    @Test
    void aRevisitNeedsNoKeyedReadOrWrite() {
        Rig rig = new Rig(NO_DELAY);
        rig.limits = new Limits(1_000, 100, 1_000, 64 << 10);
        IntStream.range(0, 10).forEach(site -> rig.offerPages("s" + site + ".test", 500, ofMinutes(2)));
        rig.run(ofSeconds(30));
        rig.store.reset();
        rig.requests.clear();
        rig.run(ofMinutes(5));
        assertThat(rig.requests.size()).isGreaterThanOrEqualTo(10_000);
        assertThat(rig.store.reads).containsOnlyKeys(Table.CHUNKS);
        assertThat(rig.store.reads.get(Table.CHUNKS)).isLessThan(rig.requests.size() / 10);
        assertThat(rig.store.writes).containsOnlyKeys(Table.CHUNKS, Table.JOURNAL, Table.META, Table.SITE_STATUS);
    }

    @Test
    void revisitsThatFallDueTogetherAreSpacedEvenly() {
        Rig rig = new Rig(NO_DELAY.with(CrawlSettings.MIN_INTERVAL, "400s").with(CrawlSettings.MAX_INTERVAL, "400s"));
        rig.offer(IntStream.range(0, 40).mapToObj(i -> Rig.seed("http://a.test/" + i)));
        rig.run(ofHours(3));
        rig.requests.clear();
        rig.run(ofSeconds(800));
        assertThat(gaps(rig.requests.stream().map(Rig.Request::start).toList()))
                .hasSizeBetween(77, 80)
                .allSatisfy(gap -> assertThat(gap).isBetween(8_900L, 60_000L));
    }

    @Test
    void theBudgetIsHeldAndSharedBetweenNewPagesAndRevisits() {
        Rig rig = new Rig(NO_DELAY);
        rig.offerPages("old.test", 200, ofSeconds(5));
        rig.run(ofSeconds(4));
        rig.share = 10;
        rig.offerPages("new.test", 5_000, ofDays(1));
        rig.run(ofSeconds(10));
        rig.requests.clear();
        rig.run(ofSeconds(100));
        assertThat(rig.requests.size()).isBetween(985, 1_015);
        assertThat(rig.pageRequests("new.test").size()).isBetween(450, 550);
        assertThat(rig.status().getWaiting()).isEqualTo(Waiting.WAITING_BUDGET);
    }

    @Test
    void neitherDiscoveryNorRefreshStarvesTheOtherOnOneSite() {
        Rig rig = new Rig(Settings.DEFAULTS);
        rig.offerPages("a.test", 2_000, ofSeconds(60));
        rig.run(ofMinutes(10));
        int pagesBefore = rig.events.size();
        rig.requests.clear();
        rig.run(ofMinutes(10));
        assertThat(rig.requests.size()).as("the full polite rate").isGreaterThan(585);
        assertThat(rig.events.size() - pagesBefore).isBetween(280, 310);
    }

    @Test
    void anOverloadedSiteIsReportedAndItsPlanIsStretched() {
        Rig rig = new Rig(Settings.DEFAULTS.with(CrawlSettings.MIN_INTERVAL, "10s"));
        rig.changes = url -> true;
        rig.offer(IntStream.range(0, 200).mapToObj(i -> Rig.seed("http://a.test/" + i)));
        rig.offerPages("calm.test", 3, ofHours(1));
        rig.run(ofHours(2));
        SiteStatus site = rig.site("a.test");
        assertThat(site.getOverloaded()).isTrue();
        assertThat(site.getLoad()).isBetween(0.6 * site.getCapacity(), 1.3 * site.getCapacity());
        assertThat(rig.status().getTotals().getOverloadedSites()).isEqualTo(1);
    }

    @Test
    void connectionsAreBoundedAndTheirNeedIsEstimated() {
        Rig rig = new Rig(NO_DELAY);
        rig.download = host -> 1_000L;
        rig.limits = new Limits(1_000, 6, 1_000, 1 << 20);
        IntStream.range(0, 40).forEach(site -> rig.offerPages("s" + site + ".test", 1, ofSeconds(10)));
        rig.run(ofMinutes(5));
        assertThat(rig.requests.stream()
                        .mapToLong(request -> rig.requests.stream()
                                .filter(other -> other.start() <= request.start() && request.start() < other.end())
                                .count())
                        .max())
                .hasValue(6);
        assertThat(rig.status().getTotals().getConnectionsNeeded()).isCloseTo(4, within(0.01));
        assertThat(rig.visitsTo("http://s39.test/0").size()).isGreaterThanOrEqualTo(27);
    }

    @Test
    void theEarliestDeadlineGetsTheFreeConnection() {
        Rig rig = new Rig(NO_DELAY);
        rig.download = host -> 500L;
        rig.limits = new Limits(1_000, 1, 1_000, 1 << 20);
        IntStream.range(0, 40).forEach(site -> rig.offerPages("s" + site + ".test", 1, ofMinutes(10)));
        rig.run(ofSeconds(60));
        rig.offerPages("busy.test", 1, ofSeconds(2));
        rig.run(ofSeconds(10));
        rig.requests.clear();
        rig.run(ofSeconds(620));
        assertThat(rig.requests.size() - rig.pageRequests("busy.test").size()).isEqualTo(40);
        assertThat(gaps(rig.visitsTo("http://busy.test/0")))
                .allSatisfy(gap -> assertThat(gap).isLessThanOrEqualTo(2_600));
    }

    @Test
    void afterAWeekDownTheMostValuableVisitsComeFirstAtTheAllowedRate() {
        Rig rig = new Rig(NO_DELAY);
        rig.price = new Price(1);
        rig.limits = new Limits(20, 100, 1_000, 64 << 10);
        rig.offer(IntStream.range(0, 1_000)
                .mapToObj(i -> Rig.seed("http://s" + i % 100 + ".test/" + i + (i % 100 < 10 ? "/heavy" : ""))
                        .setWeight(i % 100 < 10 ? 300 : 1)));
        rig.run(ofSeconds(10));
        rig.stop();
        rig.now += ofDays(7).toMillis();
        rig.reopen(true);
        rig.share = 2;
        rig.requests.clear();
        rig.run(ofSeconds(60));
        List<String> urls = rig.requests.stream()
                .map(Rig.Request::url)
                .filter(url -> !url.endsWith("robots.txt"))
                .toList();
        assertThat(urls.size()).isBetween(95, 115);
        assertThat(urls.subList(0, 90).stream()
                        .filter(url -> url.endsWith("heavy"))
                        .count())
                .isGreaterThan(75);
        rig.run(ofMinutes(20));
        assertThat(rig.requests.stream().map(Rig.Request::url).distinct().count())
                .as("pages and robots files")
                .isEqualTo(1_100);
    }

    @Test
    void aStalledPipelineStopsTheCrawlAtItsCredits() {
        Rig rig = new Rig(NO_DELAY);
        rig.limits = new Limits(1_000, 100, 50, 1 << 20);
        rig.outcomesHeld = true;
        rig.offerPages("a.test", 500, ofDays(1));
        rig.run(ofMinutes(5));
        assertThat(rig.heldOutcomes()).hasSize(50);
        assertThat(rig.status().getWaiting()).isEqualTo(Waiting.WAITING_PIPELINE);
        rig.releaseHeldOutcomes();
        rig.run(ofMinutes(1));
        assertThat(rig.pageRequests("a.test")).hasSize(500);
    }

    @Test
    void neitherAHugeSiteNorACrowdOfSitesDelaysAnother() {
        Rig rig = new Rig(NO_DELAY);
        rig.limits = new Limits(64, 8, 1_000, 128 << 10);
        rig.offerPages("news.test", 1, ofSeconds(2));
        rig.run(ofSeconds(1));
        rig.offerPages("huge.test", 8_000, ofDays(30));
        IntStream.range(0, 5_000).forEach(site -> rig.offerPages("s" + site + ".test", 1, ofDays(30)));
        rig.run(ofMinutes(2));
        assertThat(rig.events).hasSize(13_001);
        assertThat(gaps(rig.visitsTo("http://news.test/0")))
                .allSatisfy(gap -> assertThat(gap).isLessThan(2_500));
        assertThat(Recovered.from(Ledger.open(rig.store, 0)).sites())
                .as("sites in memory")
                .hasSizeLessThanOrEqualTo(64);
    }

    @Test
    void aShorterMaxIntervalReachesFiledPagesAfterARestart() {
        Rig rig = new Rig(NO_DELAY.with(CrawlSettings.MIN_INTERVAL, "30d"));
        rig.offer(Rig.seed("http://a.test/"));
        rig.run(ofMinutes(1));
        rig.settings = NO_DELAY.with(CrawlSettings.MAX_INTERVAL, "5m");
        rig.reopen(true);
        rig.run(ofMinutes(5));
        assertThat(rig.pageRequests("a.test").size()).isGreaterThan(1);
    }

    @Test
    void aLowerPriceReachesFiledPagesByASweep() {
        Rig rig = new Rig(NO_DELAY);
        rig.price = new Price(1_000);
        rig.offer(IntStream.range(0, 50).mapToObj(i -> Rig.seed("http://a.test/" + i)));
        rig.run(ofHours(1));
        assertThat(rig.pageRequests("a.test")).hasSize(50);
        rig.price = new Price(1e-8);
        rig.run(ofMinutes(1));
        assertThat(rig.pageRequests("a.test").size()).isGreaterThanOrEqualTo(100);
    }
}
