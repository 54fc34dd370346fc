package dev.perennial.internal.scheduler.partition;

import static java.time.Duration.ofHours;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;

import dev.perennial.internal.bus.OperatorMessages;
import dev.perennial.internal.core.scope.ScopeSettings;
import dev.perennial.internal.core.settings.Settings;
import dev.perennial.internal.core.url.PageUrls;
import dev.perennial.internal.proto.ChangeEvent;
import dev.perennial.internal.proto.DeadLetter;
import dev.perennial.internal.proto.Links;
import dev.perennial.internal.proto.PageRole;
import dev.perennial.internal.proto.RobotsResult;
import dev.perennial.internal.proto.RobotsRules;
import dev.perennial.internal.proto.SchedulerMessage;
import dev.perennial.internal.scheduler.config.SchedulerSettings;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class AdmissionTest {
    private static List<String> fetched(PartitionFixture fixture) {
        fixture.run(ofSeconds(30));
        return fixture.events.stream().map(ChangeEvent::getUrl).toList();
    }

    @Test
    void linksAreScopedByAllSeedsTogetherAndFetchedOnce() {
        PartitionFixture fixture = new PartitionFixture(Settings.DEFAULTS);
        fixture.offer(PartitionFixture.seed("http://a.test/"));
        fixture.run(ofSeconds(1));
        fixture.reopen(false);
        fixture.offer(Stream.of(
                        "http://www.a.test/twin",
                        "http://a.test/x",
                        "http://a.test/x",
                        "http://a.test/",
                        "http://b.test/")
                .map(PartitionFixture::link));
        fixture.offer(PartitionFixture.link("http://cdn.test/logo.png").setRole(PageRole.PAGE_ROLE_REQUISITE));
        assertThat(fetched(fixture))
                .containsExactlyInAnyOrder(
                        "http://a.test/", "http://www.a.test/twin", "http://a.test/x", "http://cdn.test/logo.png");
        assertThat(fixture.status().getTotals().getRefusedMap()).containsOnly(Map.entry("out_of_scope", 1L));
    }

    @Test
    void aFullSiteRefusesWithACountedReason() {
        PartitionFixture fixture = new PartitionFixture(Settings.DEFAULTS.with(ScopeSettings.MAX_PAGES_PER_SITE, "3"));
        fixture.offer(PartitionFixture.seed("http://a.test/"));
        fixture.offer(IntStream.range(0, 5).mapToObj(i -> PartitionFixture.link("http://a.test/" + i)));
        assertThat(fetched(fixture)).hasSize(3);
        assertThat(fixture.site("a.test").getRefusedMap()).containsOnly(Map.entry("site_full", 3L));
    }

    @Test
    void onlyTheOperatorsSeedAllowsPrivateAddresses() {
        PartitionFixture fixture = new PartitionFixture(Settings.DEFAULTS);
        fixture.offer(PartitionFixture.seed("http://mine.test/").setFromOperator(true));
        fixture.offer(PartitionFixture.seed("http://theirs.test/"));
        assertThat(fetched(fixture)).hasSize(2);
        assertThat(fixture.tasks)
                .allSatisfy(task -> assertThat(task.getPrivateAllowed())
                        .isEqualTo(task.getHost().equals("mine.test")));
    }

    @Test
    void sitemapsOfRobotsAreFetchedOnlyForSitesInScope() {
        PartitionFixture fixture = new PartitionFixture(Settings.DEFAULTS);
        fixture.robots = job -> RobotsResult.newBuilder()
                .setRules(RobotsRules.newBuilder().addSitemaps("http://maps.test/" + PageUrls.hostOf(job.getUrl())));
        fixture.offer(PartitionFixture.seed("http://a.test/"));
        fixture.offer(PartitionFixture.link("http://cdn.test/logo.png").setRole(PageRole.PAGE_ROLE_REQUISITE));
        assertThat(fetched(fixture))
                .containsExactlyInAnyOrder("http://a.test/", "http://cdn.test/logo.png", "http://maps.test/a.test");
    }

    @Test
    void aMessageThatMakesNoSenseIsSetAsideAndStallsNothing() {
        PartitionFixture fixture = new PartitionFixture(Settings.DEFAULTS);
        fixture.send(SchedulerMessage.getDefaultInstance());
        fixture.send(SchedulerMessage.newBuilder()
                .setLinks(Links.newBuilder().setHost("a.test").addLinks(PartitionFixture.seed("http://b.test/")))
                .build());
        fixture.send(OperatorMessages.setBudget(Double.NaN));
        fixture.offer(PartitionFixture.seed("http://a.test/"));
        assertThat(fetched(fixture)).containsExactly("http://a.test/");
        assertThat(fixture.deadLetters)
                .extracting(DeadLetter::getReason)
                .satisfiesExactly(
                        reason -> assertThat(reason).contains("empty"),
                        reason -> assertThat(reason).contains("is not on a.test"),
                        reason -> assertThat(reason).contains("not a budget"));
    }

    @Test
    void aRepeatedOutcomeCountsOnceAndACleanStopRepeatsNoEvent() {
        PartitionFixture fixture = new PartitionFixture(Settings.DEFAULTS);
        fixture.outcomesHeld = true;
        fixture.offerPages("a.test", 1, ofHours(1));
        fixture.run(ofSeconds(5));
        fixture.releaseHeldOutcomes();
        fixture.releaseHeldOutcomes();
        fixture.run(Duration.ZERO);
        fixture.stop();
        fixture.reopen(true);
        assertThat(fetched(fixture)).hasSize(1);
        assertThat(fixture.status().getTotals().getVisitsMap()).containsOnly(Map.entry("content", 1L));
    }

    @Test
    void onceMakesNoRevisitsAndALaterRunResumesThem() {
        PartitionFixture fixture = new PartitionFixture(Settings.DEFAULTS.with(SchedulerSettings.ONCE, "true"));
        fixture.offerPages("a.test", 3, ofSeconds(60));
        fixture.run(ofHours(1));
        assertThat(fixture.pageRequests("a.test")).hasSize(3);
        fixture.settings = Settings.DEFAULTS;
        fixture.reopen(true);
        fixture.run(ofSeconds(30));
        assertThat(fixture.pageRequests("a.test")).hasSize(6);
    }
}
