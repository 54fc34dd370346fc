package dev.perennial.internal.scheduler.partition;

import static java.time.Duration.ofDays;
import static java.time.Duration.ofHours;
import static java.time.Duration.ofMinutes;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.perennial.internal.core.settings.CrawlSettings;
import dev.perennial.internal.core.settings.Settings;
import dev.perennial.internal.policy.FetchPrice;
import dev.perennial.internal.proto.SiteStatus;
import dev.perennial.internal.proto.Waiting;
import dev.perennial.internal.scheduler.checkpoint.CheckpointLog;
import dev.perennial.internal.scheduler.checkpoint.RecoveredState;
import dev.perennial.internal.scheduler.config.SchedulerSettings;
import dev.perennial.internal.store.StoreTable;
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
        PartitionFixture fixture = new PartitionFixture(NO_DELAY);
        fixture.offerPages("a.test", 1, ofSeconds(seconds));
        fixture.run(Duration.ofMillis(seconds * 3_500));
        assertThat(gaps(fixture.visitsTo("http://a.test/0")))
                .hasSize(3)
                .allSatisfy(gap -> assertThat(gap - seconds * 1000).isBetween(0L, 150L));
    }

    @Test
    void aLongFirstPassKeepsFewBucketsAndALaterRunRevisitsEveryPage() {
        PartitionFixture fixture = new PartitionFixture(
                Settings.DEFAULTS.with(SchedulerSettings.ONCE, "true").with(CrawlSettings.DELAY, "5s"));
        fixture.offer(IntStream.range(0, 1_000).mapToObj(i -> PartitionFixture.seed("http://a.test/" + i)));
        fixture.run(ofMinutes(86));
        fixture.stop();
        assertThat(fixture.pageRequests("a.test")).hasSize(1_000);
        assertThat(RecoveredState.from(CheckpointLog.open(fixture.store, 0)).queues())
                .hasSizeLessThan(10);

        fixture.settings = NO_DELAY.with(CrawlSettings.MAX_INTERVAL, "20s");
        fixture.limits = new PartitionLimits(10, 100, 1_000, 1 << 20);
        fixture.reopen(true);
        fixture.requests.clear();
        fixture.run(ofSeconds(60));
        assertThat(fixture.pageRequests("a.test").stream()
                        .map(PartitionFixture.Request::url)
                        .distinct())
                .hasSize(1_000);
    }

    @Test
    void aRevisitNeedsNoKeyedReadOrWrite() {
        PartitionFixture fixture = new PartitionFixture(NO_DELAY);
        fixture.limits = new PartitionLimits(1_000, 100, 1_000, 64 << 10);
        IntStream.range(0, 10).forEach(site -> fixture.offerPages("s" + site + ".test", 500, ofMinutes(2)));
        fixture.run(ofSeconds(30));
        fixture.store.reset();
        fixture.requests.clear();
        fixture.run(ofMinutes(5));
        assertThat(fixture.requests.size()).isGreaterThanOrEqualTo(10_000);
        assertThat(fixture.store.reads).containsOnlyKeys(StoreTable.CHUNKS);
        assertThat(fixture.store.reads.get(StoreTable.CHUNKS)).isLessThan(fixture.requests.size() / 10);
        assertThat(fixture.store.writes)
                .containsOnlyKeys(StoreTable.CHUNKS, StoreTable.JOURNAL, StoreTable.META, StoreTable.SITE_STATUS);
    }

    @Test
    void revisitsThatFallDueTogetherAreSpacedEvenly() {
        PartitionFixture fixture = new PartitionFixture(
                NO_DELAY.with(CrawlSettings.MIN_INTERVAL, "400s").with(CrawlSettings.MAX_INTERVAL, "400s"));
        fixture.offer(IntStream.range(0, 40).mapToObj(i -> PartitionFixture.seed("http://a.test/" + i)));
        fixture.run(ofHours(3));
        fixture.requests.clear();
        fixture.run(ofSeconds(800));
        assertThat(gaps(fixture.requests.stream()
                        .map(PartitionFixture.Request::start)
                        .toList()))
                .hasSizeBetween(77, 80)
                .allSatisfy(gap -> assertThat(gap).isBetween(8_900L, 60_000L));
    }

    @Test
    void theBudgetIsHeldAndSharedBetweenNewPagesAndRevisits() {
        PartitionFixture fixture = new PartitionFixture(NO_DELAY);
        fixture.offerPages("old.test", 200, ofSeconds(5));
        fixture.run(ofSeconds(4));
        fixture.share = 10;
        fixture.offerPages("new.test", 5_000, ofDays(1));
        fixture.run(ofSeconds(10));
        fixture.requests.clear();
        fixture.run(ofSeconds(100));
        assertThat(fixture.requests.size()).isBetween(985, 1_015);
        assertThat(fixture.pageRequests("new.test").size()).isBetween(450, 550);
        assertThat(fixture.status().getWaiting()).isEqualTo(Waiting.WAITING_BUDGET);
    }

    @Test
    void neitherDiscoveryNorRefreshStarvesTheOtherOnOneSite() {
        PartitionFixture fixture = new PartitionFixture(Settings.DEFAULTS);
        fixture.offerPages("a.test", 2_000, ofSeconds(60));
        fixture.run(ofMinutes(10));
        int pagesBefore = fixture.events.size();
        fixture.requests.clear();
        fixture.run(ofMinutes(10));
        assertThat(fixture.requests.size()).as("the full polite rate").isGreaterThan(585);
        assertThat(fixture.events.size() - pagesBefore).isBetween(280, 310);
    }

    @Test
    void anOverloadedSiteIsReportedAndItsPlanIsStretched() {
        PartitionFixture fixture = new PartitionFixture(Settings.DEFAULTS.with(CrawlSettings.MIN_INTERVAL, "10s"));
        fixture.changes = url -> true;
        fixture.offer(IntStream.range(0, 200).mapToObj(i -> PartitionFixture.seed("http://a.test/" + i)));
        fixture.offerPages("calm.test", 3, ofHours(1));
        fixture.run(ofHours(2));
        SiteStatus site = fixture.site("a.test");
        assertThat(site.getOverloaded()).isTrue();
        assertThat(site.getLoad()).isBetween(0.6 * site.getCapacity(), 1.3 * site.getCapacity());
        assertThat(fixture.status().getTotals().getOverloadedSites()).isEqualTo(1);
    }

    @Test
    void connectionsAreBoundedAndTheirNeedIsEstimated() {
        PartitionFixture fixture = new PartitionFixture(NO_DELAY);
        fixture.download = host -> 1_000L;
        fixture.limits = new PartitionLimits(1_000, 6, 1_000, 1 << 20);
        IntStream.range(0, 40).forEach(site -> fixture.offerPages("s" + site + ".test", 1, ofSeconds(10)));
        fixture.run(ofMinutes(5));
        assertThat(fixture.requests.stream()
                        .mapToLong(request -> fixture.requests.stream()
                                .filter(other -> other.start() <= request.start() && request.start() < other.end())
                                .count())
                        .max())
                .hasValue(6);
        assertThat(fixture.status().getTotals().getConnectionsNeeded()).isCloseTo(4, within(0.01));
        assertThat(fixture.visitsTo("http://s39.test/0").size()).isGreaterThanOrEqualTo(27);
    }

    @Test
    void theEarliestDeadlineGetsTheFreeConnection() {
        PartitionFixture fixture = new PartitionFixture(NO_DELAY);
        fixture.download = host -> 500L;
        fixture.limits = new PartitionLimits(1_000, 1, 1_000, 1 << 20);
        IntStream.range(0, 40).forEach(site -> fixture.offerPages("s" + site + ".test", 1, ofMinutes(10)));
        fixture.run(ofSeconds(60));
        fixture.offerPages("busy.test", 1, ofSeconds(2));
        fixture.run(ofSeconds(10));
        fixture.requests.clear();
        fixture.run(ofSeconds(620));
        assertThat(fixture.requests.size() - fixture.pageRequests("busy.test").size())
                .isEqualTo(40);
        assertThat(gaps(fixture.visitsTo("http://busy.test/0")))
                .allSatisfy(gap -> assertThat(gap).isLessThanOrEqualTo(2_600));
    }

    @Test
    void afterAWeekDownTheMostValuableVisitsComeFirstAtTheAllowedRate() {
        PartitionFixture fixture = new PartitionFixture(NO_DELAY);
        fixture.price = new FetchPrice(1);
        fixture.limits = new PartitionLimits(20, 100, 1_000, 64 << 10);
        fixture.offer(IntStream.range(0, 1_000)
                .mapToObj(
                        i -> PartitionFixture.seed("http://s" + i % 100 + ".test/" + i + (i % 100 < 10 ? "/heavy" : ""))
                                .setWeight(i % 100 < 10 ? 300 : 1)));
        fixture.run(ofSeconds(10));
        fixture.stop();
        fixture.now += ofDays(7).toMillis();
        fixture.reopen(true);
        fixture.share = 2;
        fixture.requests.clear();
        fixture.run(ofSeconds(60));
        List<String> urls = fixture.requests.stream()
                .map(PartitionFixture.Request::url)
                .filter(url -> !url.endsWith("robots.txt"))
                .toList();
        assertThat(urls.size()).isBetween(95, 115);
        assertThat(urls.subList(0, 90).stream()
                        .filter(url -> url.endsWith("heavy"))
                        .count())
                .isGreaterThan(75);
        fixture.run(ofMinutes(20));
        assertThat(fixture.requests.stream()
                        .map(PartitionFixture.Request::url)
                        .distinct()
                        .count())
                .as("pages and robots files")
                .isEqualTo(1_100);
    }

    @Test
    void aStalledPipelineStopsTheCrawlAtTheInFlightLimit() {
        PartitionFixture fixture = new PartitionFixture(NO_DELAY);
        fixture.limits = new PartitionLimits(1_000, 100, 50, 1 << 20);
        fixture.outcomesHeld = true;
        fixture.offerPages("a.test", 500, ofDays(1));
        fixture.run(ofMinutes(5));
        assertThat(fixture.heldOutcomes()).hasSize(50);
        assertThat(fixture.status().getWaiting()).isEqualTo(Waiting.WAITING_PIPELINE);
        fixture.releaseHeldOutcomes();
        fixture.run(ofMinutes(1));
        assertThat(fixture.pageRequests("a.test")).hasSize(500);
    }

    @Test
    void neitherAHugeSiteNorACrowdOfSitesDelaysAnother() {
        PartitionFixture fixture = new PartitionFixture(NO_DELAY);
        fixture.limits = new PartitionLimits(64, 8, 1_000, 128 << 10);
        fixture.offerPages("news.test", 1, ofSeconds(2));
        fixture.run(ofSeconds(1));
        fixture.offerPages("huge.test", 8_000, ofDays(30));
        IntStream.range(0, 5_000).forEach(site -> fixture.offerPages("s" + site + ".test", 1, ofDays(30)));
        fixture.run(ofMinutes(2));
        assertThat(fixture.events).hasSize(13_001);
        assertThat(gaps(fixture.visitsTo("http://news.test/0")))
                .allSatisfy(gap -> assertThat(gap).isLessThan(2_500));
        assertThat(RecoveredState.from(CheckpointLog.open(fixture.store, 0)).sites())
                .as("sites in memory")
                .hasSizeLessThanOrEqualTo(64);
    }

    @Test
    void aShorterMaxIntervalReachesFiledPagesAfterARestart() {
        PartitionFixture fixture = new PartitionFixture(NO_DELAY.with(CrawlSettings.MIN_INTERVAL, "30d"));
        fixture.offer(PartitionFixture.seed("http://a.test/"));
        fixture.run(ofMinutes(1));
        fixture.settings = NO_DELAY.with(CrawlSettings.MAX_INTERVAL, "5m");
        fixture.reopen(true);
        fixture.run(ofMinutes(5));
        assertThat(fixture.pageRequests("a.test").size()).isGreaterThan(1);
    }

    @Test
    void aLowerPriceReachesFiledPagesByASweep() {
        PartitionFixture fixture = new PartitionFixture(NO_DELAY);
        fixture.price = new FetchPrice(1_000);
        fixture.offer(IntStream.range(0, 50).mapToObj(i -> PartitionFixture.seed("http://a.test/" + i)));
        fixture.run(ofHours(1));
        assertThat(fixture.pageRequests("a.test")).hasSize(50);
        fixture.price = new FetchPrice(1e-8);
        fixture.run(ofMinutes(1));
        assertThat(fixture.pageRequests("a.test").size()).isGreaterThanOrEqualTo(100);
    }
}
