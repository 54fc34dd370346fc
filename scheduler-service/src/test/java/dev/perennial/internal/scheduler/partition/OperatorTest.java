package dev.perennial.internal.scheduler.partition;

import static java.time.Duration.ofDays;
import static java.time.Duration.ofHours;
import static java.time.Duration.ofMinutes;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.perennial.internal.bus.Commands;
import dev.perennial.internal.core.settings.CrawlSettings;
import dev.perennial.internal.core.settings.Settings;
import dev.perennial.internal.policy.Price;
import dev.perennial.internal.proto.ChangeEvent;
import dev.perennial.internal.proto.Hint;
import dev.perennial.internal.proto.KnownUrl;
import dev.perennial.internal.proto.Totals;
import dev.perennial.internal.proto.Waiting;
import dev.perennial.internal.store.Table;
import dev.perennial.internal.store.views.UrlIndex;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class OperatorTest {
    private static final String HOST = "a.test";
    private static final String URL = "http://a.test/1";

    private final Rig rig = new Rig(Settings.DEFAULTS);

    private void crawlThreePages() {
        rig.offerPages(HOST, 3, ofHours(1));
        rig.run(ofMinutes(10));
    }

    @Test
    void refetchVisitsNowAndLeavesOneSchedule() {
        crawlThreePages();
        long asked = rig.now;
        rig.send(Commands.refetch(HOST, URL));
        rig.run(ofMinutes(170));
        assertThat(rig.visitsTo(URL).stream().skip(1).map(time -> (time - asked) / 60_000))
                .containsExactly(0L, 60L, 120L);
        assertThat(rig.events).as("what was known survives").hasSize(3);
        assertThat(rig.status().getTotals().getPages()).isEqualTo(3);
        assertThat(rig.status().getTotals().getLoad()).isCloseTo(3 / 3600.0, within(1e-9));
    }

    @Test
    void refetchOfAPageThatIsAwayVisitsItAgainAfterwards() {
        rig.outcomesHeld = true;
        crawlThreePages();
        rig.send(Commands.refetch(HOST, URL));
        rig.releaseHeldOutcomes();
        rig.run(ofMinutes(1));
        assertThat(rig.visitsTo(URL)).hasSize(2);
        assertThat(rig.events).hasSize(3);
    }

    @Test
    void moreRefetchesThanASiteCanListStillLeaveOneScheduleEach() {
        rig.settings = Settings.DEFAULTS.with(CrawlSettings.DELAY, "0");
        rig.reopen(false);
        rig.offerPages(HOST, 700, ofHours(1));
        rig.run(ofMinutes(1));
        IntStream.range(0, 700).forEach(i -> rig.send(Commands.refetch(HOST, "http://a.test/" + i)));
        rig.run(ofMinutes(90));
        assertThat(rig.pageRequests(HOST)).hasSize(3 * 700);
        rig.store.reset();
        rig.run(ofHours(1));
        assertThat(rig.store.reads).as("reads once the void records are gone").doesNotContainKey(Table.KNOWN_URLS);
    }

    @Test
    void aHeavierPageIsVisitedMoreOften() {
        rig.price = new Price(1);
        rig.offer(Stream.of(URL, "http://a.test/2").map(Rig::seed));
        rig.run(ofMinutes(1));
        rig.send(Commands.reweigh(HOST, URL, 1_000));
        rig.run(ofDays(2));
        assertThat(rig.visitsTo(URL).size())
                .isGreaterThan(2 * rig.visitsTo("http://a.test/2").size());
    }

    @Test
    void aRemovedPageStaysAwayFromLinksAndComesBackAsASeed() {
        crawlThreePages();
        rig.send(Commands.removePage(HOST, URL));
        rig.offer(Rig.link(URL));
        rig.run(ofHours(3));
        assertThat(rig.visitsTo(URL)).hasSize(1);
        assertThat(rig.status().getTotals().getPages()).isEqualTo(2);
        rig.offer(Rig.seed(URL));
        rig.run(ofSeconds(10));
        assertThat(rig.visitsTo(URL)).hasSize(2);
        assertThat(rig.events).extracting(ChangeEvent::getId).hasSize(4).doesNotHaveDuplicates();
    }

    @Test
    void aPausedSiteGetsNoRequestUntilItIsResumed() {
        crawlThreePages();
        rig.send(Commands.pause(HOST));
        rig.run(ofHours(3));
        assertThat(rig.pageRequests(HOST)).hasSize(3);
        assertThat(rig.status().getWaiting()).isEqualTo(Waiting.WAITING_SITES_POSTPONED);
        rig.send(Commands.resume(HOST));
        rig.run(ofMinutes(1));
        assertThat(rig.pageRequests(HOST)).hasSize(6);
    }

    @Test
    void aRemovedSiteLeavesNothingBehindAndCanBeSeededAgain() {
        rig.offerPages(HOST, 2_000, ofDays(100));
        rig.run(ofMinutes(10));
        rig.send(Commands.removeSite(HOST));
        rig.offer(Rig.link("http://a.test/late"));
        rig.run(ofMinutes(1));
        int requests = rig.requests.size();
        rig.run(ofMinutes(10));
        assertThat(rig.requests).hasSize(requests);
        Totals totals = rig.status().getTotals();
        assertThat(List.of(totals.getSites(), totals.getPages(), totals.getUnfetched()))
                .containsOnly(0L);
        assertThat(totals.getIntervalsMap()).isEmpty();
        assertThat(totals.getRefusedMap()).containsOnly(Map.entry("site_removed", 1L));
        assertThat(rig.store.rows.rowCount(Table.CHUNKS)).isZero();

        rig.offer(Rig.seed(URL));
        rig.run(ofSeconds(10));
        assertThat(rig.visitsTo(URL)).hasSize(2);
        assertThat(rig.events).extracting(ChangeEvent::getId).doesNotHaveDuplicates();
    }

    @Test
    void aSitemapsNewerTimePullsAVisitForward() {
        rig.price = new Price(1);
        Hint.Builder hint = Hint.newBuilder().setModifiedMs(Rig.START - 1_234);
        rig.offer(Rig.seed("http://a.test/"));
        rig.offer(Stream.of(URL, "http://a.test/2").map(url -> Rig.link(url).setHint(hint)));
        rig.run(ofDays(1));
        rig.requests.clear();
        rig.offer(Rig.link(URL).setHint(hint.setModifiedMs(rig.now - 1)));
        rig.run(ofMinutes(5));
        assertThat(rig.pageRequests(HOST))
                .extracting(Rig.Request::url)
                .contains(URL)
                .doesNotContain("http://a.test/2");
        KnownUrl row = new UrlIndex(rig.store).get(HOST, URL).orElseThrow();
        assertThat(row.getFiledReason()).contains("a sitemap or feed says that it has changed");
        assertThat(row.getFiledVisitMs()).isBetween(rig.now - ofMinutes(5).toMillis(), rig.now);
    }
}
