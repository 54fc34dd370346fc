package dev.perennial.internal.scheduler.partition;

import static java.time.Duration.ofDays;
import static java.time.Duration.ofHours;
import static java.time.Duration.ofMinutes;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.perennial.internal.bus.OperatorMessages;
import dev.perennial.internal.core.settings.CrawlSettings;
import dev.perennial.internal.core.settings.Settings;
import dev.perennial.internal.policy.FetchPrice;
import dev.perennial.internal.proto.ChangeEvent;
import dev.perennial.internal.proto.Hint;
import dev.perennial.internal.proto.KnownUrl;
import dev.perennial.internal.proto.Totals;
import dev.perennial.internal.proto.Waiting;
import dev.perennial.internal.store.StoreTable;
import dev.perennial.internal.store.views.UrlIndex;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class OperatorTest {
    private static final String HOST = "a.test";
    private static final String URL = "http://a.test/1";

    private final PartitionFixture fixture = new PartitionFixture(Settings.DEFAULTS);

    private void crawlThreePages() {
        fixture.offerPages(HOST, 3, ofHours(1));
        fixture.run(ofMinutes(10));
    }

    @Test
    void refetchVisitsNowAndLeavesOneSchedule() {
        crawlThreePages();
        long asked = fixture.now;
        fixture.send(OperatorMessages.refetch(HOST, URL));
        fixture.run(ofMinutes(170));
        assertThat(fixture.visitsTo(URL).stream().skip(1).map(time -> (time - asked) / 60_000))
                .containsExactly(0L, 60L, 120L);
        assertThat(fixture.events).as("what was known survives").hasSize(3);
        assertThat(fixture.status().getTotals().getPages()).isEqualTo(3);
        assertThat(fixture.status().getTotals().getLoad()).isCloseTo(3 / 3600.0, within(1e-9));
    }

    @Test
    void refetchOfAPageInFlightVisitsItAgainAfterwards() {
        fixture.outcomesHeld = true;
        crawlThreePages();
        fixture.send(OperatorMessages.refetch(HOST, URL));
        fixture.releaseHeldOutcomes();
        fixture.run(ofMinutes(1));
        assertThat(fixture.visitsTo(URL)).hasSize(2);
        assertThat(fixture.events).hasSize(3);
    }

    @Test
    void moreRefetchesThanASiteCanListStillLeaveOneScheduleEach() {
        fixture.settings = Settings.DEFAULTS.with(CrawlSettings.DELAY, "0");
        fixture.reopen(false);
        fixture.offerPages(HOST, 700, ofHours(1));
        fixture.run(ofMinutes(1));
        IntStream.range(0, 700).forEach(i -> fixture.send(OperatorMessages.refetch(HOST, "http://a.test/" + i)));
        fixture.run(ofMinutes(90));
        assertThat(fixture.pageRequests(HOST)).hasSize(3 * 700);
        fixture.store.reset();
        fixture.run(ofHours(1));
        assertThat(fixture.store.reads)
                .as("reads once the void records are gone")
                .doesNotContainKey(StoreTable.KNOWN_URLS);
    }

    @Test
    void aHeavierPageIsVisitedMoreOften() {
        fixture.price = new FetchPrice(1);
        fixture.offer(Stream.of(URL, "http://a.test/2").map(PartitionFixture::seed));
        fixture.run(ofMinutes(1));
        fixture.send(OperatorMessages.reweigh(HOST, URL, 1_000));
        fixture.run(ofDays(2));
        assertThat(fixture.visitsTo(URL).size())
                .isGreaterThan(2 * fixture.visitsTo("http://a.test/2").size());
    }

    @Test
    void aRemovedPageStaysAwayFromLinksAndComesBackAsASeed() {
        crawlThreePages();
        fixture.send(OperatorMessages.removePage(HOST, URL));
        fixture.offer(PartitionFixture.link(URL));
        fixture.run(ofHours(3));
        assertThat(fixture.visitsTo(URL)).hasSize(1);
        assertThat(fixture.status().getTotals().getPages()).isEqualTo(2);
        fixture.offer(PartitionFixture.seed(URL));
        fixture.run(ofSeconds(10));
        assertThat(fixture.visitsTo(URL)).hasSize(2);
        assertThat(fixture.events).extracting(ChangeEvent::getId).hasSize(4).doesNotHaveDuplicates();
    }

    @Test
    void aPausedSiteGetsNoRequestUntilItIsResumed() {
        crawlThreePages();
        fixture.send(OperatorMessages.pause(HOST));
        fixture.run(ofHours(3));
        assertThat(fixture.pageRequests(HOST)).hasSize(3);
        assertThat(fixture.status().getWaiting()).isEqualTo(Waiting.WAITING_SITES_POSTPONED);
        fixture.send(OperatorMessages.resume(HOST));
        fixture.run(ofMinutes(1));
        assertThat(fixture.pageRequests(HOST)).hasSize(6);
    }

    @Test
    void aRemovedSiteLeavesNothingBehindAndCanBeSeededAgain() {
        fixture.offerPages(HOST, 2_000, ofDays(100));
        fixture.run(ofMinutes(10));
        fixture.send(OperatorMessages.removeSite(HOST));
        fixture.offer(PartitionFixture.link("http://a.test/late"));
        fixture.run(ofMinutes(1));
        int requests = fixture.requests.size();
        fixture.run(ofMinutes(10));
        assertThat(fixture.requests).hasSize(requests);
        Totals totals = fixture.status().getTotals();
        assertThat(List.of(totals.getSites(), totals.getPages(), totals.getUnfetched()))
                .containsOnly(0L);
        assertThat(totals.getIntervalsMap()).isEmpty();
        assertThat(totals.getRefusedMap()).containsOnly(Map.entry("site_removed", 1L));
        assertThat(fixture.store.rows.rowCount(StoreTable.CHUNKS)).isZero();

        fixture.offer(PartitionFixture.seed(URL));
        fixture.run(ofSeconds(10));
        assertThat(fixture.visitsTo(URL)).hasSize(2);
        assertThat(fixture.events).extracting(ChangeEvent::getId).doesNotHaveDuplicates();
    }

    @Test
    void aSitemapsNewerTimePullsAVisitForward() {
        fixture.price = new FetchPrice(1);
        Hint.Builder hint = Hint.newBuilder().setModifiedMs(PartitionFixture.START - 1_234);
        fixture.offer(PartitionFixture.seed("http://a.test/"));
        fixture.offer(Stream.of(URL, "http://a.test/2")
                .map(url -> PartitionFixture.link(url).setHint(hint)));
        fixture.run(ofDays(1));
        fixture.requests.clear();
        fixture.offer(PartitionFixture.link(URL).setHint(hint.setModifiedMs(fixture.now - 1)));
        fixture.run(ofMinutes(5));
        assertThat(fixture.pageRequests(HOST))
                .extracting(PartitionFixture.Request::url)
                .contains(URL)
                .doesNotContain("http://a.test/2");
        KnownUrl row = new UrlIndex(fixture.store).get(HOST, URL).orElseThrow();
        assertThat(row.getFiledReason()).contains("a sitemap or feed says that it has changed");
        assertThat(row.getFiledVisitMs()).isBetween(fixture.now - ofMinutes(5).toMillis(), fixture.now);
    }
}
