package dev.perennial.internal.policy;

import static dev.perennial.internal.policy.WatchedSite.DAY;
import static dev.perennial.internal.policy.WatchedSite.HOUR;
import static dev.perennial.internal.policy.WatchedSite.START;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.perennial.internal.core.settings.Settings;
import dev.perennial.internal.policy.discovery.DiscoverySettings;
import dev.perennial.internal.proto.PageState;
import dev.perennial.internal.proto.PageYield;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class HubPlanningTest {
    private static final PageYield ONE_AN_HOUR = PageYield.newBuilder()
            .setFound(10.5f)
            .setWatchedS(36_000)
            .setShare(1)
            .build();

    @Test
    void aPageThatFreshnessGivesUpIsVisitedForItsYieldAndCountedInTheBudget() {
        WatchedSite site = site(Settings.DEFAULTS);
        PageState hopeless = tooFast(site);
        PageState hub = planned(site, hopeless.toBuilder().setPageYield(ONE_AN_HOUR));

        assertThat(hopeless.getIntervalMs()).isGreaterThan(5 * DAY);
        // A fetch costs 8 hours of one page's freshness, and 4 x 1/h x t² / 2 reaches that at 2 hours.
        assertThat(hub.getIntervalMs()).isCloseTo(2 * HOUR, within(1000L));
        assertThat(site.policy.forecast(hub, site.model, site.price).reason()).contains("for its yield");
        assertThat(DemandBin.decode(hub.getDemandBin()).interval()).isCloseTo(7200, within(500.0));
        assertThat(site.policy.urgency(hub, site.model, hub.getObservedMs() + hub.getIntervalMs()))
                .isGreaterThan(0);
    }

    @ParameterizedTest
    @ValueSource(strings = {"freshness", "age", "versions", "longevity"})
    void underEveryAimAHubAnswersToThePrice(String aim) {
        WatchedSite site = site(Settings.DEFAULTS.with(PolicySettings.AIM, aim));
        PageState page = site.discover("/", START);
        for (int day = 1; day < 10; day++) {
            page = site.visit(page, LiveVisit.of(START + day * DAY, false));
        }
        PageState hub = planned(site, page.toBuilder().setPageYield(ONE_AN_HOUR));
        site.price = new FetchPrice(2 * site.price.value());

        assertThat(hub.getIntervalMs()).isLessThan(page.getIntervalMs() / 10);
        assertThat((double) planned(site, hub.toBuilder()).getIntervalMs() / hub.getIntervalMs())
                .isBetween(1.6, 2.01);
    }

    @Test
    void aYieldCountsForNothingOnceDiscountedOrSwitchedOff() {
        WatchedSite site = site(Settings.DEFAULTS);
        PageState hopeless = tooFast(site);
        WatchedSite off = site(Settings.DEFAULTS.with(DiscoverySettings.YIELD_LEARNING, "off"));
        off.model = site.model;

        assertThat(List.of(
                        planned(
                                site,
                                hopeless.toBuilder()
                                        .setPageYield(ONE_AN_HOUR.toBuilder().setShare(0))),
                        planned(off, hopeless.toBuilder().setLinksOnSite(true).setPageYield(ONE_AN_HOUR))))
                .allMatch(page -> page.getIntervalMs()
                        == planned(site, hopeless.toBuilder()).getIntervalMs());
    }

    @Test
    void aPageWithLinksIsScoutedAFewTimesBeforeItIsGivenUp() {
        WatchedSite site = site(Settings.DEFAULTS);
        PageState page = planned(site, tooFast(site).toBuilder().setLinksOnSite(true));
        int scouted = 0;
        while (site.policy.forecast(page, site.model, site.price).reason().contains("whether it leads to new")) {
            page = site.visit(page, LiveVisit.of(page.getObservedMs() + page.getIntervalMs(), true));
            scouted++;
        }

        assertThat(scouted).isBetween(2, 5);
        assertThat(page.getIntervalMs()).isGreaterThan(5 * DAY);
    }

    private static WatchedSite site(Settings settings) {
        WatchedSite site = new WatchedSite(settings);
        site.price = new FetchPrice(4);
        return site;
    }

    private static PageState tooFast(WatchedSite site) {
        PageState page = site.discover("/", START);
        for (int visit = 1; visit <= 30; visit++) {
            page = site.visit(page, LiveVisit.of(START + visit * 97_000L, true));
        }
        return page;
    }

    private static PageState planned(WatchedSite site, PageState.Builder page) {
        return site.policy.plan(page.build(), site.model, site.price, page.getObservedMs());
    }
}
