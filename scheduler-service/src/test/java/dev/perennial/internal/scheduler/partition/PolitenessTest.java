package dev.perennial.internal.scheduler.partition;

import static java.time.Duration.ofHours;
import static java.time.Duration.ofMinutes;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;

import dev.perennial.internal.core.settings.Settings;
import dev.perennial.internal.proto.ChangeEvent;
import dev.perennial.internal.proto.HostTrouble;
import dev.perennial.internal.proto.RobotsResult;
import dev.perennial.internal.proto.RobotsRules;
import dev.perennial.internal.proto.RobotsState;
import java.time.Duration;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class PolitenessTest {
    private final Rig rig = new Rig(Settings.DEFAULTS);

    private static long shortestGap(List<Rig.Request> requests) {
        return IntStream.range(1, requests.size())
                .mapToLong(i -> requests.get(i).start() - requests.get(i - 1).end())
                .min()
                .orElseThrow();
    }

    @Test
    void schemesAndPortsOfAHostShareOneDelayButHaveTheirOwnRobots() {
        rig.offer(Stream.of("http://a.test/1", "https://a.test/2", "http://a.test:81/3", "http://a.test/4")
                .map(Rig::seed));
        rig.run(ofSeconds(20));
        assertThat(rig.requests)
                .extracting(Rig.Request::url)
                .containsExactlyInAnyOrder(
                        "http://a.test/robots.txt",
                        "https://a.test/robots.txt",
                        "http://a.test:81/robots.txt",
                        "http://a.test/1",
                        "https://a.test/2",
                        "http://a.test:81/3",
                        "http://a.test/4");
        assertThat(shortestGap(rig.requests)).isBetween(1_000L, 1_005L);
    }

    @Test
    void crawlDelayHoldsFromTheRequestAfterRobots() {
        rig.robots = job ->
                RobotsResult.newBuilder().setRules(RobotsRules.newBuilder().setCrawlDelayMs(7_000));
        rig.offerPages("a.test", 3, ofHours(1));
        rig.run(ofSeconds(30));
        assertThat(rig.requests).hasSize(4);
        assertThat(shortestGap(rig.requests)).isGreaterThanOrEqualTo(7_000);
    }

    @Test
    void retryAfterPausesTheWholeHostAndThePageIsTriedAgain() {
        rig.trouble = url -> rig.now < Rig.START + 10_000
                ? HostTrouble.newBuilder()
                        .setDetail("HTTP 429")
                        .setRetryAfterMs(60_000)
                        .build()
                : null;
        rig.offerPages("a.test", 3, ofHours(1));
        rig.run(ofMinutes(2));
        List<Rig.Request> pages = rig.pageRequests("a.test");
        assertThat(pages.get(1).start() - pages.get(0).end()).isBetween(60_000L, 61_000L);
        assertThat(rig.events).hasSize(3);
        assertThat(rig.site("a.test").getLastError()).isEqualTo("HTTP 429");
    }

    @Test
    void aServerThatSlowsGetsALongerDelayAndOneThatWasAlwaysSlowDoesNot() {
        rig.download = host -> host.equals("slow.test") || rig.now > Rig.START + 20_000 ? 2_000L : 50L;
        rig.offerPages("slowing.test", 100, ofHours(1));
        rig.offerPages("slow.test", 100, ofHours(1));
        rig.run(ofSeconds(45));
        assertThat(rig.site("slowing.test").getDelayMs()).isGreaterThan(3_000);
        assertThat(rig.site("slow.test").getDelayMs()).isEqualTo(1_000);
    }

    @Test
    void aLostTaskIsNotRepeatedBeforeItsDeadlineAndTheDelayHavePassed() {
        rig.lost = task -> rig.tasks.size() == 2;
        rig.offerPages("a.test", 1, ofHours(1));
        rig.run(ofMinutes(2));
        assertThat(rig.visitsTo("http://a.test/0"))
                .singleElement()
                .satisfies(time ->
                        assertThat(time - rig.tasks.get(1).getDeadlineMs()).isBetween(1_000L, 1_100L));
        assertThat(rig.status().getTotals().getExpiredLeases()).isEqualTo(1);
    }

    @Test
    void anEmbeddedRestartVoidsOldLeasesAfterOneDelay() {
        rig.lost = task -> rig.tasks.size() == 2;
        rig.offerPages("a.test", 1, ofHours(1));
        rig.run(ofSeconds(3));
        long restart = rig.now;
        rig.reopen(true);
        rig.run(ofSeconds(3));
        assertThat(rig.visitsTo("http://a.test/0"))
                .singleElement()
                .satisfies(time -> assertThat(time - restart).isBetween(1_000L, 1_100L));
    }

    @Test
    void anUnreachableRobotsPostponesOnlyItsOwnOriginAndLosesNothing() {
        rig.robots = job -> job.getOrigin().startsWith("https") && rig.now < Rig.START + 60_000
                ? RobotsResult.newBuilder().setUnreachable("HTTP 503")
                : RobotsResult.newBuilder().setRules(RobotsRules.getDefaultInstance());
        rig.offer(Stream.of("https://a.test/1", "https://a.test/2", "http://a.test/3")
                .map(Rig::seed));
        rig.run(ofSeconds(50));
        assertThat(rig.events).extracting(ChangeEvent::getUrl).containsExactly("http://a.test/3");
        assertThat(rig.status().getTotals().getUnfetchedPostponed()).isEqualTo(2);
        assertThat(rig.site("a.test").getRobots()).isEqualTo(RobotsState.ROBOTS_STATE_UNREACHABLE);
        rig.run(ofMinutes(2));
        assertThat(rig.events).hasSize(3);
    }

    @Test
    void aRobotsRedirectGoesThroughTheOtherHostsLease() {
        RobotsRules.Rule rule =
                RobotsRules.Rule.newBuilder().setPattern("/private").build();
        rig.robots = job -> job.getUrl().equals("http://a.test/robots.txt")
                ? RobotsResult.newBuilder()
                        .setRedirect(job.toBuilder()
                                .setUrl("http://b.test/a/robots.txt")
                                .setRedirects(1))
                : RobotsResult.newBuilder()
                        .setRules(
                                job.getRedirects() == 0
                                        ? RobotsRules.newBuilder()
                                        : RobotsRules.newBuilder().addRules(rule));
        rig.offerPages("b.test", 10, ofHours(1));
        rig.offerPages("a.test", 1, ofHours(1));
        rig.run(ofSeconds(30));
        assertThat(shortestGap(rig.requests.stream()
                        .filter(request -> request.url().contains("b.test"))
                        .toList()))
                .isGreaterThanOrEqualTo(1_000);
        assertThat(rig.tasks)
                .filteredOn(task -> task.getPagesCount() > 0)
                .isNotEmpty()
                .allSatisfy(task -> assertThat(task.getRobots(0).getRulesList())
                        .isEqualTo(task.getHost().equals("a.test") ? List.of(rule) : List.of()));
        assertThat(rig.events).hasSize(11);
    }

    @Test
    void rulesAreNeverOlderThanADay() {
        rig.offerPages("a.test", 1, ofHours(5));
        rig.run(Duration.ofDays(3));
        List<Long> robots = rig.visitsTo("http://a.test/robots.txt");
        assertThat(robots).hasSize(3);
        assertThat(rig.visitsTo("http://a.test/0"))
                .hasSize(15)
                .allSatisfy(visit -> assertThat(robots)
                        .anySatisfy(time -> assertThat(visit - time)
                                .isBetween(0L, ofHours(24).toMillis())));
    }
}
