package dev.perennial.internal.scheduler.partition;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.perennial.internal.bus.OperatorMessages;
import dev.perennial.internal.core.scope.ScopeSettings;
import dev.perennial.internal.core.settings.CrawlSettings;
import dev.perennial.internal.core.settings.Settings;
import dev.perennial.internal.proto.HoldRequest;
import dev.perennial.internal.proto.HostTrouble;
import dev.perennial.internal.proto.PageRole;
import dev.perennial.internal.proto.PartitionStatus;
import dev.perennial.internal.proto.RobotsResult;
import dev.perennial.internal.proto.RobotsRules;
import dev.perennial.internal.store.views.HoldReplies;
import java.time.Duration;
import java.util.List;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;

class HoldTest {
    private static final String HOST = "a.test";
    private static final long ID = 1_000;
    private static final Settings CRAWL = Settings.DEFAULTS.with(CrawlSettings.DELAY, "100ms");

    private PartitionFixture fixture = new PartitionFixture(CRAWL, ID);

    @Test
    void servesWhatIsWantedInOrderAndOnceHoweverOftenItIsAsked() {
        fixture.offerPages(HOST, 6, Duration.ofHours(1));
        HoldRequest.Builder hold = hold(4, 1, 5, 5, 1, 4);

        for (int repeat = 0; repeat < 3; repeat++) {
            send(hold);
            fixture.run(Duration.ofSeconds(2));
        }

        assertThat(fetched()).containsExactly(4, 1, 5, 5, 1, 4);
        List<PartitionFixture.Request> requests = fixture.pageRequests(HOST);
        for (int i = 1; i < requests.size(); i++) {
            assertThat(requests.get(i).start() - requests.get(i - 1).end()).isBetween(100L, 105L);
        }
    }

    @Test
    void pagesThatALeaseDidNotReachKeepTheirPlace() {
        fixture.trouble = url -> url.endsWith("/2") ? HostTrouble.getDefaultInstance() : null;

        send(hold(1, 2, 3, 4));
        fixture.run(Duration.ofSeconds(10));

        assertThat(fetched()).containsExactly(1, 2, 3, 4);
    }

    @Test
    void theCrawlWaitsForAHoldAndGoesOnWhenItRunsOut() {
        fixture = new PartitionFixture(CRAWL);
        fixture.singleProcess = false;
        fixture.reopen(false);
        send(hold(2));
        fixture.offerPages(HOST, 3, Duration.ofHours(1));
        fixture.offerPages("b.test", 3, Duration.ofHours(1));

        fixture.run(Duration.ofSeconds(10));
        fixture.reopen(false);
        send(hold(1).setId(ID + 500));
        fixture.run(Duration.ofSeconds(9));
        assertThat(fetched()).containsExactly(2);
        assertThat(fixture.pageRequests("b.test")).hasSize(3);
        assertThat(new HoldReplies(fixture.store.rows).news(HOST).getId()).isEqualTo(ID);

        fixture.run(Duration.ofSeconds(5));
        assertThat(fetched()).containsExactlyInAnyOrder(0, 1, 2);
    }

    @Test
    void aCaptureFetchesNothingElseAndLeavesEveryPageOneSchedule() {
        fixture = new PartitionFixture(CRAWL);
        fixture.limits = new PartitionLimits(2, 100, 1_000, 1 << 20);
        List<String> hosts = List.of(HOST, "b.test", "c.test", "d.test");
        hosts.forEach(host -> fixture.offerPages(host, 3, Duration.ofMinutes(1)));
        fixture.run(Duration.ofSeconds(10));
        fixture.settings = CRAWL;
        fixture.capture = ID;
        fixture.reopen(true);
        fixture.offerPages("e.test", 3, Duration.ofMinutes(1));
        fixture.requests.clear();
        fixture.run(Duration.ofMinutes(2));

        send(hold(2, 0, 0, 2));
        fixture.run(Duration.ofSeconds(5));
        assertThat(fixture.requests).hasSize(4);

        // The capture is killed, and its hold with it.
        fixture.settings = CRAWL;
        fixture.capture = 0;
        fixture.reopen(true);
        fixture.run(Duration.ofSeconds(3));
        assertThat(fetched()).containsExactly(2, 0, 0, 2, 1);
        fixture.requests.clear();
        fixture.run(Duration.ofMinutes(10));
        assertThat(fixture.status().getTotals().getPages()).isEqualTo(15);
        assertThat(fixture.requests.stream()
                        .collect(Collectors.groupingBy(PartitionFixture.Request::url, Collectors.counting())))
                .hasSize(15)
                .allSatisfy((url, visits) -> assertThat(visits).isBetween(9L, 10L));
    }

    @Test
    void capturedPagesCountOnceInTheLoadBeforeTheNextCrawlAndAfter() {
        fixture = new PartitionFixture(CRAWL);
        fixture.offerPages(HOST, 3, Duration.ofHours(1));
        fixture.run(Duration.ofSeconds(10));

        for (long id = ID; id <= 2 * ID; id += ID) {
            fixture.settings = CRAWL;
            fixture.capture = id;
            fixture.reopen(true);
            fixture.requests.clear();
            send(hold(2, 0, 0, 2).setId(id));
            fixture.run(Duration.ofSeconds(5));
            assertThat(fetched()).containsExactly(2, 0, 0, 2);
            assertThreeHourlyPages();
        }

        fixture.settings = CRAWL;
        fixture.capture = 0;
        fixture.reopen(true);
        fixture.run(Duration.ofSeconds(5));
        assertThreeHourlyPages();
        fixture.send(OperatorMessages.refetch(HOST, "http://" + HOST + "/0"));
        fixture.run(Duration.ofMinutes(1));
        assertThreeHourlyPages();
    }

    @Test
    void theNextCrawlPlansCapturedPagesByItsOwnIntervals() {
        Settings brisk = CRAWL.with(CrawlSettings.MIN_INTERVAL, "1s").with(CrawlSettings.MAX_INTERVAL, "2s");
        fixture = new PartitionFixture(brisk);
        fixture.offer(PartitionFixture.seed("http://" + HOST + "/0"));
        fixture.run(Duration.ofSeconds(5));
        fixture.settings = CRAWL.with(CrawlSettings.MIN_INTERVAL, "1d");
        fixture.capture = ID;
        fixture.reopen(true);
        send(hold(0));
        fixture.run(Duration.ofSeconds(5));
        fixture.requests.clear();

        fixture.settings = brisk;
        fixture.capture = 0;
        fixture.reopen(true);
        fixture.run(Duration.ofSeconds(5));

        assertThat(fetched()).hasSizeGreaterThan(1);
    }

    @Test
    void theEndOfAHoldLeavesOnlyTheUnvisitedPagesUnfetched() {
        fixture.offerPages(HOST, 4, Duration.ofHours(1));
        send(hold(3, 0, 1));
        fixture.run(Duration.ofSeconds(2));

        send(hold().setUntilMs(0));

        assertThat(fixture.site(HOST).getUnfetched()).isEqualTo(1);
        assertThat(fetched()).containsExactly(3, 0, 1);
    }

    @Test
    void tellsOfPagesThatTheCrawlRefusesAndOfTheSitemaps() {
        fixture = new PartitionFixture(CRAWL.with(ScopeSettings.MAX_PAGES_PER_SITE, "2"), ID);
        fixture.robots = job ->
                RobotsResult.newBuilder().setRules(RobotsRules.newBuilder().addSitemaps("http://b.test/map.xml"));
        HoldRequest.Builder hold = hold(0, 1, 2, 0);
        hold.getWantedBuilder(0).setRobotsOnly(true);
        hold.getWantedBuilder(2).getLinkBuilder().setRole(PageRole.PAGE_ROLE_PAGE);

        send(hold);
        fixture.run(Duration.ofSeconds(2));

        HoldReplies board = new HoldReplies(fixture.store.rows);
        assertThat(fetched()).containsExactly(1, 0);
        assertThat(board.news(HOST).getRefusedList()).containsExactly(ID + 2);
        assertThat(board.robots("http://" + HOST, ID)
                        .orElseThrow()
                        .getResult()
                        .getRules()
                        .getSitemapsList())
                .containsExactly("http://b.test/map.xml");
    }

    @Test
    void aHoldForPagesOfAnotherHostIsADeadLetter() {
        send(hold(1).setHost("b.test"));
        fixture.run(Duration.ofSeconds(1));

        assertThat(fixture.requests).isEmpty();
        assertThat(fixture.deadLetters)
                .singleElement()
                .satisfies(letter -> assertThat(letter.getReason()).contains("another host"));
    }

    private void assertThreeHourlyPages() {
        PartitionStatus status = fixture.status();
        assertThat(status.getTotals().getLoad()).isCloseTo(3 / 3600.0, within(1e-9));
        assertThat(status.getTotals().getIntervalsMap().values()).containsExactly(3L);
        assertThat(status.getDemand().getPagesList().stream()
                        .mapToLong(Long::longValue)
                        .sum())
                .isEqualTo(3);
    }

    private HoldRequest.Builder hold(int... pages) {
        HoldRequest.Builder hold =
                HoldRequest.newBuilder().setHost(HOST).setId(ID).setUntilMs(fixture.now + 20_000);
        for (int i = 0; i < pages.length; i++) {
            hold.addWantedBuilder().setTicket(ID + i).setLink(PartitionFixture.seed("http://" + HOST + "/" + pages[i]));
        }
        return hold;
    }

    private void send(HoldRequest.Builder hold) {
        fixture.send(OperatorMessages.hold(hold.build()));
    }

    private List<Integer> fetched() {
        return fixture.pageRequests(HOST).stream()
                .map(request ->
                        Integer.valueOf(request.url().substring(request.url().lastIndexOf('/') + 1)))
                .toList();
    }
}
