package dev.perennial.internal.scheduler.partition;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.perennial.internal.bus.Commands;
import dev.perennial.internal.core.scope.ScopeSettings;
import dev.perennial.internal.core.settings.CrawlSettings;
import dev.perennial.internal.core.settings.Settings;
import dev.perennial.internal.proto.HoldRequest;
import dev.perennial.internal.proto.HostTrouble;
import dev.perennial.internal.proto.PageRole;
import dev.perennial.internal.proto.PartitionStatus;
import dev.perennial.internal.proto.RobotsResult;
import dev.perennial.internal.proto.RobotsRules;
import dev.perennial.internal.store.views.HoldBoard;
import java.time.Duration;
import java.util.List;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;

class HoldTest {
    private static final String HOST = "a.test";
    private static final long ID = 1_000;
    private static final Settings CRAWL = Settings.DEFAULTS.with(CrawlSettings.DELAY, "100ms");

    private Rig rig = new Rig(CRAWL, ID);

    @Test
    void servesWhatIsWantedInOrderAndOnceHoweverOftenItIsAsked() {
        rig.offerPages(HOST, 6, Duration.ofHours(1));
        HoldRequest.Builder hold = hold(4, 1, 5, 5, 1, 4);

        for (int repeat = 0; repeat < 3; repeat++) {
            send(hold);
            rig.run(Duration.ofSeconds(2));
        }

        assertThat(fetched()).containsExactly(4, 1, 5, 5, 1, 4);
        List<Rig.Request> requests = rig.pageRequests(HOST);
        for (int i = 1; i < requests.size(); i++) {
            assertThat(requests.get(i).start() - requests.get(i - 1).end()).isBetween(100L, 105L);
        }
    }

    @Test
    void pagesThatALeaseDidNotReachKeepTheirPlace() {
        rig.trouble = url -> url.endsWith("/2") ? HostTrouble.getDefaultInstance() : null;

        send(hold(1, 2, 3, 4));
        rig.run(Duration.ofSeconds(10));

        assertThat(fetched()).containsExactly(1, 2, 3, 4);
    }

    @Test
    void theCrawlWaitsForAHoldAndGoesOnWhenItRunsOut() {
        rig = new Rig(CRAWL);
        rig.oneClock = false;
        rig.reopen(false);
        send(hold(2));
        rig.offerPages(HOST, 3, Duration.ofHours(1));
        rig.offerPages("b.test", 3, Duration.ofHours(1));

        rig.run(Duration.ofSeconds(10));
        rig.reopen(false);
        send(hold(1).setId(ID + 500));
        rig.run(Duration.ofSeconds(9));
        assertThat(fetched()).containsExactly(2);
        assertThat(rig.pageRequests("b.test")).hasSize(3);
        assertThat(new HoldBoard(rig.store.rows).news(HOST).getId()).isEqualTo(ID);

        rig.run(Duration.ofSeconds(5));
        assertThat(fetched()).containsExactlyInAnyOrder(0, 1, 2);
    }

    @Test
    void aCaptureFetchesNothingElseAndLeavesEveryPageOneSchedule() {
        rig = new Rig(CRAWL);
        rig.limits = new Limits(2, 100, 1_000, 1 << 20);
        List<String> hosts = List.of(HOST, "b.test", "c.test", "d.test");
        hosts.forEach(host -> rig.offerPages(host, 3, Duration.ofMinutes(1)));
        rig.run(Duration.ofSeconds(10));
        rig.settings = CRAWL;
        rig.capture = ID;
        rig.reopen(true);
        rig.offerPages("e.test", 3, Duration.ofMinutes(1));
        rig.requests.clear();
        rig.run(Duration.ofMinutes(2));

        send(hold(2, 0, 0, 2));
        rig.run(Duration.ofSeconds(5));
        assertThat(rig.requests).hasSize(4);

        // The capture is killed, and its hold with it.
        rig.settings = CRAWL;
        rig.capture = 0;
        rig.reopen(true);
        rig.run(Duration.ofSeconds(3));
        assertThat(fetched()).containsExactly(2, 0, 0, 2, 1);
        rig.requests.clear();
        rig.run(Duration.ofMinutes(10));
        assertThat(rig.status().getTotals().getPages()).isEqualTo(15);
        assertThat(rig.requests.stream().collect(Collectors.groupingBy(Rig.Request::url, Collectors.counting())))
                .hasSize(15)
                .allSatisfy((url, visits) -> assertThat(visits).isBetween(9L, 10L));
    }

    @Test
    void capturedPagesCountOnceInTheLoadBeforeTheNextCrawlAndAfter() {
        rig = new Rig(CRAWL);
        rig.offerPages(HOST, 3, Duration.ofHours(1));
        rig.run(Duration.ofSeconds(10));

        for (long id = ID; id <= 2 * ID; id += ID) {
            rig.settings = CRAWL;
            rig.capture = id;
            rig.reopen(true);
            rig.requests.clear();
            send(hold(2, 0, 0, 2).setId(id));
            rig.run(Duration.ofSeconds(5));
            assertThat(fetched()).containsExactly(2, 0, 0, 2);
            assertThreeHourlyPages();
        }

        rig.settings = CRAWL;
        rig.capture = 0;
        rig.reopen(true);
        rig.run(Duration.ofSeconds(5));
        assertThreeHourlyPages();
        rig.send(Commands.refetch(HOST, "http://" + HOST + "/0"));
        rig.run(Duration.ofMinutes(1));
        assertThreeHourlyPages();
    }

    @Test
    void theNextCrawlPlansCapturedPagesByItsOwnIntervals() {
        Settings brisk = CRAWL.with(CrawlSettings.MIN_INTERVAL, "1s").with(CrawlSettings.MAX_INTERVAL, "2s");
        rig = new Rig(brisk);
        rig.offer(Rig.seed("http://" + HOST + "/0"));
        rig.run(Duration.ofSeconds(5));
        rig.settings = CRAWL.with(CrawlSettings.MIN_INTERVAL, "1d");
        rig.capture = ID;
        rig.reopen(true);
        send(hold(0));
        rig.run(Duration.ofSeconds(5));
        rig.requests.clear();

        rig.settings = brisk;
        rig.capture = 0;
        rig.reopen(true);
        rig.run(Duration.ofSeconds(5));

        assertThat(fetched()).hasSizeGreaterThan(1);
    }

    @Test
    void theEndOfAHoldLeavesOnlyTheUnvisitedPagesUnfetched() {
        rig.offerPages(HOST, 4, Duration.ofHours(1));
        send(hold(3, 0, 1));
        rig.run(Duration.ofSeconds(2));

        send(hold().setUntilMs(0));

        assertThat(rig.site(HOST).getUnfetched()).isEqualTo(1);
        assertThat(fetched()).containsExactly(3, 0, 1);
    }

    @Test
    void tellsOfPagesThatTheCrawlRefusesAndOfTheSitemaps() {
        rig = new Rig(CRAWL.with(ScopeSettings.MAX_PAGES_PER_SITE, "2"), ID);
        rig.robots = job ->
                RobotsResult.newBuilder().setRules(RobotsRules.newBuilder().addSitemaps("http://b.test/map.xml"));
        HoldRequest.Builder hold = hold(0, 1, 2, 0);
        hold.getWantedBuilder(0).setRobotsOnly(true);
        hold.getWantedBuilder(2).getLinkBuilder().setRole(PageRole.PAGE_ROLE_PAGE);

        send(hold);
        rig.run(Duration.ofSeconds(2));

        HoldBoard board = new HoldBoard(rig.store.rows);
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
        rig.run(Duration.ofSeconds(1));

        assertThat(rig.requests).isEmpty();
        assertThat(rig.deadLetters)
                .singleElement()
                .satisfies(letter -> assertThat(letter.getReason()).contains("another host"));
    }

    private void assertThreeHourlyPages() {
        PartitionStatus status = rig.status();
        assertThat(status.getTotals().getLoad()).isCloseTo(3 / 3600.0, within(1e-9));
        assertThat(status.getTotals().getIntervalsMap().values()).containsExactly(3L);
        assertThat(status.getDemand().getPagesList().stream()
                        .mapToLong(Long::longValue)
                        .sum())
                .isEqualTo(3);
    }

    private HoldRequest.Builder hold(int... pages) {
        HoldRequest.Builder hold =
                HoldRequest.newBuilder().setHost(HOST).setId(ID).setUntilMs(rig.now + 20_000);
        for (int i = 0; i < pages.length; i++) {
            hold.addWantedBuilder().setTicket(ID + i).setLink(Rig.seed("http://" + HOST + "/" + pages[i]));
        }
        return hold;
    }

    private void send(HoldRequest.Builder hold) {
        rig.send(Commands.hold(hold.build()));
    }

    private List<Integer> fetched() {
        return rig.pageRequests(HOST).stream()
                .map(request ->
                        Integer.valueOf(request.url().substring(request.url().lastIndexOf('/') + 1)))
                .toList();
    }
}
