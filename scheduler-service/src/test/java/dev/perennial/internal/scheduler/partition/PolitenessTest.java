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
    private final PartitionFixture fixture = new PartitionFixture(Settings.DEFAULTS);

    private static long shortestGap(List<PartitionFixture.Request> requests) {
        return IntStream.range(1, requests.size())
                .mapToLong(i -> requests.get(i).start() - requests.get(i - 1).end())
                .min()
                .orElseThrow();
    }

    @Test
    void schemesAndPortsOfAHostShareOneDelayButHaveTheirOwnRobots() {
        fixture.offer(Stream.of("http://a.test/1", "https://a.test/2", "http://a.test:81/3", "http://a.test/4")
                .map(PartitionFixture::seed));
        fixture.run(ofSeconds(20));
        assertThat(fixture.requests)
                .extracting(PartitionFixture.Request::url)
                .containsExactlyInAnyOrder(
                        "http://a.test/robots.txt",
                        "https://a.test/robots.txt",
                        "http://a.test:81/robots.txt",
                        "http://a.test/1",
                        "https://a.test/2",
                        "http://a.test:81/3",
                        "http://a.test/4");
        assertThat(shortestGap(fixture.requests)).isBetween(1_000L, 1_005L);
    }

    @Test
    void crawlDelayHoldsFromTheRequestAfterRobots() {
        fixture.robots = job ->
                RobotsResult.newBuilder().setRules(RobotsRules.newBuilder().setCrawlDelayMs(7_000));
        fixture.offerPages("a.test", 3, ofHours(1));
        fixture.run(ofSeconds(30));
        assertThat(fixture.requests).hasSize(4);
        assertThat(shortestGap(fixture.requests)).isGreaterThanOrEqualTo(7_000);
    }

    @Test
    void retryAfterPausesTheWholeHostAndThePageIsTriedAgain() {
        fixture.trouble = url -> fixture.now < PartitionFixture.START + 10_000
                ? HostTrouble.newBuilder()
                        .setDetail("HTTP 429")
                        .setRetryAfterMs(60_000)
                        .build()
                : null;
        fixture.offerPages("a.test", 3, ofHours(1));
        fixture.run(ofMinutes(2));
        List<PartitionFixture.Request> pages = fixture.pageRequests("a.test");
        assertThat(pages.get(1).start() - pages.get(0).end()).isBetween(60_000L, 61_000L);
        assertThat(fixture.events).hasSize(3);
        assertThat(fixture.site("a.test").getLastError()).isEqualTo("HTTP 429");
    }

    @Test
    void aServerThatSlowsGetsALongerDelayAndOneThatWasAlwaysSlowDoesNot() {
        fixture.download =
                host -> host.equals("slow.test") || fixture.now > PartitionFixture.START + 20_000 ? 2_000L : 50L;
        fixture.offerPages("slowing.test", 100, ofHours(1));
        fixture.offerPages("slow.test", 100, ofHours(1));
        fixture.run(ofSeconds(45));
        assertThat(fixture.site("slowing.test").getDelayMs()).isGreaterThan(3_000);
        assertThat(fixture.site("slow.test").getDelayMs()).isEqualTo(1_000);
    }

    @Test
    void aLostTaskIsNotRepeatedBeforeItsDeadlineAndTheDelayHavePassed() {
        fixture.lost = task -> fixture.tasks.size() == 2;
        fixture.offerPages("a.test", 1, ofHours(1));
        fixture.run(ofMinutes(2));
        assertThat(fixture.visitsTo("http://a.test/0"))
                .singleElement()
                .satisfies(time ->
                        assertThat(time - fixture.tasks.get(1).getDeadlineMs()).isBetween(1_000L, 1_100L));
        assertThat(fixture.status().getTotals().getExpiredLeases()).isEqualTo(1);
    }

    @Test
    void anEmbeddedRestartEndsOldLeasesAfterOneDelay() {
        fixture.lost = task -> fixture.tasks.size() == 2;
        fixture.offerPages("a.test", 1, ofHours(1));
        fixture.run(ofSeconds(3));
        long restart = fixture.now;
        fixture.reopen(true);
        fixture.run(ofSeconds(3));
        assertThat(fixture.visitsTo("http://a.test/0"))
                .singleElement()
                .satisfies(time -> assertThat(time - restart).isBetween(1_000L, 1_100L));
    }

    @Test
    void anUnreachableRobotsPostponesOnlyItsOwnOriginAndLosesNothing() {
        fixture.robots = job -> job.getOrigin().startsWith("https") && fixture.now < PartitionFixture.START + 60_000
                ? RobotsResult.newBuilder().setUnreachable("HTTP 503")
                : RobotsResult.newBuilder().setRules(RobotsRules.getDefaultInstance());
        fixture.offer(Stream.of("https://a.test/1", "https://a.test/2", "http://a.test/3")
                .map(PartitionFixture::seed));
        fixture.run(ofSeconds(50));
        assertThat(fixture.events).extracting(ChangeEvent::getUrl).containsExactly("http://a.test/3");
        assertThat(fixture.status().getTotals().getUnfetchedPostponed()).isEqualTo(2);
        assertThat(fixture.site("a.test").getRobots()).isEqualTo(RobotsState.ROBOTS_STATE_UNREACHABLE);
        fixture.run(ofMinutes(2));
        assertThat(fixture.events).hasSize(3);
    }

    @Test
    void aRobotsRedirectGoesThroughTheOtherHostsLease() {
        RobotsRules.Rule rule =
                RobotsRules.Rule.newBuilder().setPattern("/private").build();
        fixture.robots = job -> job.getUrl().equals("http://a.test/robots.txt")
                ? RobotsResult.newBuilder()
                        .setRedirect(job.toBuilder()
                                .setUrl("http://b.test/a/robots.txt")
                                .setRedirects(1))
                : RobotsResult.newBuilder()
                        .setRules(
                                job.getRedirects() == 0
                                        ? RobotsRules.newBuilder()
                                        : RobotsRules.newBuilder().addRules(rule));
        fixture.offerPages("b.test", 10, ofHours(1));
        fixture.offerPages("a.test", 1, ofHours(1));
        fixture.run(ofSeconds(30));
        assertThat(shortestGap(fixture.requests.stream()
                        .filter(request -> request.url().contains("b.test"))
                        .toList()))
                .isGreaterThanOrEqualTo(1_000);
        assertThat(fixture.tasks)
                .filteredOn(task -> task.getPagesCount() > 0)
                .isNotEmpty()
                .allSatisfy(task -> assertThat(task.getRobots(0).getRulesList())
                        .isEqualTo(task.getHost().equals("a.test") ? List.of(rule) : List.of()));
        assertThat(fixture.events).hasSize(11);
    }

    @Test
    void rulesAreNeverOlderThanADay() {
        fixture.offerPages("a.test", 1, ofHours(5));
        fixture.run(Duration.ofDays(3));
        List<Long> robots = fixture.visitsTo("http://a.test/robots.txt");
        assertThat(robots).hasSize(3);
        assertThat(fixture.visitsTo("http://a.test/0"))
                .hasSize(15)
                .allSatisfy(visit -> assertThat(robots)
                        .anySatisfy(time -> assertThat(visit - time)
                                .isBetween(0L, ofHours(24).toMillis())));
    }
}
