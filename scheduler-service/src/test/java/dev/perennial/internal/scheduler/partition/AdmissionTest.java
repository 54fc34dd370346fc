package dev.perennial.internal.scheduler.partition;

import static java.time.Duration.ofHours;
import static java.time.Duration.ofSeconds;
import static org.assertj.core.api.Assertions.assertThat;

import dev.perennial.internal.bus.Commands;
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
    private static List<String> fetched(Rig rig) {
        rig.run(ofSeconds(30));
        return rig.events.stream().map(ChangeEvent::getUrl).toList();
    }

    @Test
    void linksAreScopedByAllSeedsTogetherAndFetchedOnce() {
        Rig rig = new Rig(Settings.DEFAULTS);
        rig.offer(Rig.seed("http://a.test/"));
        rig.run(ofSeconds(1));
        rig.reopen(false);
        rig.offer(Stream.of(
                        "http://www.a.test/twin",
                        "http://a.test/x",
                        "http://a.test/x",
                        "http://a.test/",
                        "http://b.test/")
                .map(Rig::link));
        rig.offer(Rig.link("http://cdn.test/logo.png").setRole(PageRole.PAGE_ROLE_REQUISITE));
        assertThat(fetched(rig))
                .containsExactlyInAnyOrder(
                        "http://a.test/", "http://www.a.test/twin", "http://a.test/x", "http://cdn.test/logo.png");
        assertThat(rig.status().getTotals().getRefusedMap()).containsOnly(Map.entry("out_of_scope", 1L));
    }

    @Test
    void aFullSiteRefusesWithACountedReason() {
        Rig rig = new Rig(Settings.DEFAULTS.with(ScopeSettings.MAX_PAGES_PER_SITE, "3"));
        rig.offer(Rig.seed("http://a.test/"));
        rig.offer(IntStream.range(0, 5).mapToObj(i -> Rig.link("http://a.test/" + i)));
        assertThat(fetched(rig)).hasSize(3);
        assertThat(rig.site("a.test").getRefusedMap()).containsOnly(Map.entry("site_full", 3L));
    }

    @Test
    void onlyTheOperatorsSeedAllowsPrivateAddresses() {
        Rig rig = new Rig(Settings.DEFAULTS);
        rig.offer(Rig.seed("http://mine.test/").setFromOperator(true));
        rig.offer(Rig.seed("http://theirs.test/"));
        assertThat(fetched(rig)).hasSize(2);
        assertThat(rig.tasks)
                .allSatisfy(task -> assertThat(task.getPrivateAllowed())
                        .isEqualTo(task.getHost().equals("mine.test")));
    }

    @Test
    void sitemapsOfRobotsAreFetchedOnlyForSitesInScope() {
        Rig rig = new Rig(Settings.DEFAULTS);
        rig.robots = job -> RobotsResult.newBuilder()
                .setRules(RobotsRules.newBuilder().addSitemaps("http://maps.test/" + PageUrls.hostOf(job.getUrl())));
        rig.offer(Rig.seed("http://a.test/"));
        rig.offer(Rig.link("http://cdn.test/logo.png").setRole(PageRole.PAGE_ROLE_REQUISITE));
        assertThat(fetched(rig))
                .containsExactlyInAnyOrder("http://a.test/", "http://cdn.test/logo.png", "http://maps.test/a.test");
    }

    @Test
    void aMessageThatMakesNoSenseIsSetAsideAndStallsNothing() {
        Rig rig = new Rig(Settings.DEFAULTS);
        rig.send(SchedulerMessage.getDefaultInstance());
        rig.send(SchedulerMessage.newBuilder()
                .setLinks(Links.newBuilder().setHost("a.test").addLinks(Rig.seed("http://b.test/")))
                .build());
        rig.send(Commands.setBudget(Double.NaN));
        rig.offer(Rig.seed("http://a.test/"));
        assertThat(fetched(rig)).containsExactly("http://a.test/");
        assertThat(rig.deadLetters)
                .extracting(DeadLetter::getReason)
                .satisfiesExactly(
                        reason -> assertThat(reason).contains("empty"),
                        reason -> assertThat(reason).contains("is not on a.test"),
                        reason -> assertThat(reason).contains("not a budget"));
    }

    @Test
    void aRepeatedOutcomeCountsOnceAndACleanStopRepeatsNoEvent() {
        Rig rig = new Rig(Settings.DEFAULTS);
        rig.outcomesHeld = true;
        rig.offerPages("a.test", 1, ofHours(1));
        rig.run(ofSeconds(5));
        rig.releaseHeldOutcomes();
        rig.releaseHeldOutcomes();
        rig.run(Duration.ZERO);
        rig.stop();
        rig.reopen(true);
        assertThat(fetched(rig)).hasSize(1);
        assertThat(rig.status().getTotals().getVisitsMap()).containsOnly(Map.entry("content", 1L));
    }

    @Test
    void onceMakesNoRevisitsAndALaterRunResumesThem() {
        Rig rig = new Rig(Settings.DEFAULTS.with(SchedulerSettings.ONCE, "true"));
        rig.offerPages("a.test", 3, ofSeconds(60));
        rig.run(ofHours(1));
        assertThat(rig.pageRequests("a.test")).hasSize(3);
        rig.settings = Settings.DEFAULTS;
        rig.reopen(true);
        rig.run(ofSeconds(30));
        assertThat(rig.pageRequests("a.test")).hasSize(6);
    }
}
