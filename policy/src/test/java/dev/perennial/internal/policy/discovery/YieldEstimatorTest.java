package dev.perennial.internal.policy.discovery;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.perennial.internal.core.settings.Settings;
import dev.perennial.internal.proto.PageState;
import dev.perennial.internal.proto.Presence;
import dev.perennial.internal.proto.SiteFinds;
import dev.perennial.internal.proto.Trail;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class YieldEstimatorTest {
    private static final long HOUR = 3_600_000;

    private final Map<String, PageState> pages = new HashMap<>();
    private final List<String> articles = new ArrayList<>();
    private SiteFinds site = SiteFinds.getDefaultInstance();
    private long now = HOUR;

    @Test
    void aHubsRateIsLearnedAndFadesOnceItStopsPublishing() {
        for (int hour = 0; hour < 40; hour++) {
            publish(3);
            visit("hub", latest(10));
        }
        assertThat(perHour("hub")).isCloseTo(3, within(0.3));

        for (int hour = 0; hour < 100; hour++) {
            publish(0);
            visit("hub", latest(10));
        }
        assertThat(perHour("hub")).isLessThan(0.1);
    }

    @Test
    void ofManyMirrorsOneIsKeptWhicheverSeesAPageFirst() {
        List<String> mirrors = new ArrayList<>(List.of("a", "b", "c", "d", "e"));
        Random random = new Random(1);
        for (int hour = 0; hour < 60; hour++) {
            publish(1 + random.nextInt(3));
            Collections.shuffle(mirrors, random);
            mirrors.forEach(mirror -> visit(mirror, latest(10)));
        }

        assertThat(mirrors.stream().map(this::perHour).filter(rate -> rate > 0))
                .singleElement()
                .satisfies(rate -> assertThat(rate).isBetween(1.3, 2.7));
    }

    @Test
    void aPageCountsOnlyWhatNoBetterPageLeadsTo() {
        List<String> onlyHere = new ArrayList<>();
        for (int hour = 0; hour < 40; hour++) {
            publish(4);
            onlyHere.add("own" + hour);
            visit("sidebar", latest(1));
            visit("section", List.of(latest(1).get(0), onlyHere.get(hour)));
            visit("front", latest(10));
        }

        assertThat(perHour("front")).isCloseTo(4, within(0.4));
        assertThat(perHour("section")).isCloseTo(1, within(0.2));
        assertThat(perHour("sidebar")).isZero();
    }

    @Test
    void aMirrorTakesOverFromAHubThatStops() {
        for (int hour = 0; hour < 20; hour++) {
            publish(2);
            visit("hub", latest(10));
            visit("mirror", latest(10));
        }
        assertThat(perHour("mirror")).isZero();

        for (int hour = 0; hour < 3; hour++) {
            publish(2);
            visit("mirror", latest(10));
        }
        assertThat(perHour("mirror")).isGreaterThan(1.5);
    }

    @Test
    void aListThatLagsCoversNothing() {
        for (int hour = 0; hour < 30; hour++) {
            publish(2);
            visit("hub", latest(10));
            visit("yesterday", articles.subList(0, Math.max(0, articles.size() - 6)));
        }

        assertThat(perHour("hub")).isCloseTo(2, within(0.3));
        assertThat(perHour("yesterday")).isZero();
    }

    @Test
    void newPagesBehindNewPagesCountForTheHubUpToThreeLinksAway() {
        visit("p1", List.of());
        now += HOUR;
        assertThat(visit("p1", List.of("p4", "p5"))).isEqualTo(2);
        visit("p4", List.of("p6", "p7"));
        visit("p6", List.of("p8"));
        visit("p8", List.of("too-far"));
        now += HOUR;

        assertThat(visit("p1", List.of("p4", "p5"))).isEqualTo(3);
        assertThat(pages.get("p4").hasTrail()).isFalse();
    }

    @ParameterizedTest
    @ValueSource(strings = {"gone", "barred", "noindex", "alike"})
    void aPageThatMakesUpWorthlessUrlsIsNoHub(String flaw) {
        for (int hour = 0; hour < 20; hour++) {
            now += HOUR;
            visit("trap", List.of("token" + hour));
            PageState before = pages.get("token" + hour);
            PageState.Builder after = shown(before);
            switch (flaw) {
                case "gone" -> after.setPresence(Presence.PRESENCE_GONE);
                case "barred" -> after.setFailures(1).getModelBuilder().setBarred(true);
                case "noindex" -> after.setNoindex(true);
                default -> after.setContentDigest(7);
            }
            site = YieldEstimator.visited(site, before, after.build(), List.of())
                    .site();
        }

        assertThat(perHour("trap")).isLessThan(0.1);
    }

    @Test
    void aFailedVisitTeachesNothingAndAGoneHubLeavesTheCover() {
        for (int hour = 0; hour < 5; hour++) {
            publish(2);
            visit("hub", latest(10));
        }
        PageState hub = pages.get("hub");
        PageState failed = hub.toBuilder().setFailures(1).build();
        assertThat(YieldEstimator.visited(site, hub, failed, List.of()))
                .isEqualTo(new YieldEstimator.Learned(failed, site, 0));

        YieldEstimator.Learned gone = YieldEstimator.visited(
                site, hub, shown(hub).setPresence(Presence.PRESENCE_GONE).build(), List.of());
        assertThat(gone.page().hasPageYield()).isFalse();
        assertThat(gone.site().getHubsList()).isEmpty();
    }

    @Test
    void aSitesStateStaysSmallWithManyHubsAndFloodsOfLinks() {
        for (int hour = 0; hour < 4; hour++) {
            publish(1000);
            assertThat(visit("flood", articles)).isEqualTo(hour == 0 ? 0 : RecentDiscoveries.MAX_PER_VISIT);
            for (int hub = 0; hub < 100; hub++) {
                visit("hub" + hub, List.of(hub + "/" + hour));
            }
        }

        assertThat(site.getHubsCount()).isEqualTo(SiteHubCover.MAX_HUBS);
        assertThat(site.getSerializedSize()).isLessThan(1700);
        assertThat(IntStream.range(0, 100)).allMatch(hub -> perHour("hub" + hub) > 0.5);
    }

    @ParameterizedTest
    @CsvSource({"0.3, 0.3", ".3, 0.3", "30%, 0.3", "30 %, 0.3", "0, 0", "1, 1", "100%, 1"})
    void aShareIsAFractionOrAPercentage(String text, double share) {
        assertThat(Settings.DEFAULTS.with(DiscoverySettings.SHARE, text).get(DiscoverySettings.SHARE))
                .contains(share);
    }

    @ParameterizedTest
    @ValueSource(strings = {"30", "-0.1", "101%", "NaN", "half", "0,3"})
    void anyOtherShareIsRefused(String text) {
        assertThatThrownBy(() ->
                        Settings.DEFAULTS.with(DiscoverySettings.SHARE, text).get(DiscoverySettings.SHARE))
                .hasMessageContaining("'" + text + "' is not a share from 0 to 1");
    }

    /** Lets an hour pass. */
    private void publish(int count) {
        now += HOUR;
        for (int i = 0; i < count; i++) {
            articles.add("article" + articles.size());
        }
    }

    private List<String> latest(int count) {
        return articles.subList(Math.max(0, articles.size() - count), articles.size());
    }

    /** Does what the parser and the scheduler do, and returns the discoveries that the visit is credited with. */
    private int visit(String url, List<String> links) {
        PageState before =
                pages.getOrDefault(url, PageState.newBuilder().setUrl(url).build());
        Optional<Trail> path = DiscoveryPaths.from(before);
        for (String link : links) {
            if (!pages.containsKey(link)) {
                PageState.Builder found = PageState.newBuilder().setUrl(link);
                path.ifPresent(way -> site =
                        YieldEstimator.found(site, link, found.setTrail(way).getTrail()));
                pages.put(link, found.build());
            }
        }
        YieldEstimator.Learned learned = YieldEstimator.visited(
                site,
                before,
                shown(before).build(),
                links.stream().map(DiscoveryPaths::hashOf).toList());
        site = learned.site();
        pages.put(url, learned.page());
        return learned.discoveries();
    }

    private PageState.Builder shown(PageState page) {
        return page.toBuilder().setPresence(Presence.PRESENCE_LIVE).setObservedMs(now);
    }

    private double perHour(String url) {
        return YieldEstimator.ownRate(pages.get(url)) * 3600;
    }
}
