package dev.perennial.internal.policy;

import static dev.perennial.internal.policy.WatchedSite.DAY;
import static dev.perennial.internal.policy.WatchedSite.HOUR;
import static dev.perennial.internal.policy.WatchedSite.MINUTE;
import static dev.perennial.internal.policy.WatchedSite.START;
import static org.assertj.core.api.Assertions.assertThat;

import dev.perennial.internal.core.settings.Settings;
import dev.perennial.internal.policy.estimate.ChangePeriod;
import dev.perennial.internal.policy.estimate.PoissonModel;
import dev.perennial.internal.policy.estimate.SitePrior;
import dev.perennial.internal.proto.Hint;
import dev.perennial.internal.proto.PageState;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SignalsTest {
    private final WatchedSite site = new WatchedSite(Settings.DEFAULTS);

    @BeforeEach
    void setBudget() {
        site.price = new FetchPrice(1);
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aClaimBringsAVisitForwardOnlyWhereClaimsHaveProvedTrue(boolean truthful) {
        for (int page = 0; page < 300; page++) {
            PageState claimed = claimed(watched("/" + page + "/"));
            site.visit(claimed, LiveVisit.of(claimed.getObservedMs() + DAY, truthful));
        }
        PageState page = watched("/page/");

        assertThat((double) site.waitOf(claimed(page)) / site.waitOf(page))
                .isBetween(truthful ? 0 : 0.5, truthful ? 0.01 : 1.1);
    }

    @Test
    void aHintThatSaysNothingNewCostsNoRecord() {
        PageState page = watched("/");
        Hint old = Hint.newBuilder().setModifiedMs(START).build();
        PageState listed = site.policy.hinted(page, old, START + 400 * DAY).orElseThrow();

        assertThat(listed.getModel().getClaimedMs()).isZero();
        assertThat(site.policy.hinted(listed, old, START + 400 * DAY)).isEmpty();
    }

    @Test
    void changefreqCountsUntilItIsFoundWrong() {
        Hint daily = Hint.newBuilder().setChangePeriodMs(DAY).build();
        PageState plain = site.discover("/", START);
        PageState declared = site.policy.hinted(plain, daily, START).orElseThrow();
        assertThat(site.waitOf(declared)).isLessThan(site.waitOf(plain));

        double fit = SitePrior.declaredFit(site.model);
        for (int page = 0; page < 50; page++) {
            site.follow(declared, START + 60 * DAY, (from, to) -> 0);
        }
        assertThat(SitePrior.declaredFit(site.model)).isLessThan(fit / 5);
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aChangeBringsItsNeighboursForwardOnlyWhereTheyChangeTogether(boolean together) {
        PageState far = watched("/elsewhere/terms");
        long share = 0;
        for (int section = 0; section < 200; section++) {
            PageState first = watched("/" + section + "/terms");
            PageState second = watched("/" + section + "/privacy");
            long now = first.getObservedMs() + DAY;
            site.visit(first, LiveVisit.of(now, true));
            long unaware = site.waitOf(second);
            second = site.policy.plan(second, site.model, site.price, now);
            share = 100 * site.waitOf(second) / unaware;
            site.visit(second, LiveVisit.of(now, together));
        }

        assertThat(share).isBetween(together ? 0L : 80L, together ? 1L : 100L);
        assertThat(site.policy
                        .plan(far, site.model, site.price, far.getDueMs())
                        .getModel()
                        .getNearChangesList())
                .isEmpty();
        assertThat(site.model.getSerializedSize()).isLessThan(1000);
    }

    @Test
    void aPeriodicPageIsVisitedJustAfterItChangesAlsoOnceItsPhaseMoves() {
        site.price = new FetchPrice(0.2);
        PageState page = site.discover("/", START);
        for (long minute : new long[] {17, 43}) {
            long offset = minute * MINUTE;
            page = site.follow(
                    page, page.getObservedMs() + 10 * DAY, (from, to) -> (to - offset) / HOUR - (from - offset) / HOUR);

            assertThat(page.getIntervalMs()).isEqualTo(HOUR);
            ChangePeriod changePeriod = ChangePeriod.of(page.getModel()).orElseThrow();
            assertThat(offset / 1e3 - changePeriod.phase()).isBetween(0.0, 600.0);
        }
    }

    @Test
    void aPageThatChangesAtRandomIsSeldomTakenForPeriodic() {
        Random random = new Random(1);
        site.price = new FetchPrice(0.2);
        long periodic = IntStream.range(0, 50)
                .mapToObj(page -> site.follow(
                        site.discover("/" + page + "/", START),
                        START + 5 * DAY,
                        (from, to) -> random.nextDouble() < PoissonModel.changed((double) (to - from) / HOUR) ? 1 : 0))
                .filter(page -> ChangePeriod.of(page.getModel()).isPresent())
                .count();

        assertThat(periodic).isLessThanOrEqualTo(2);
    }

    @Test
    void aPageThatIsBusyByDayWaitsLongerAtNight() {
        Random random = new Random(1);
        site.price = new FetchPrice(0.1);
        PageState page = site.follow(site.discover("/", START), START + 20 * DAY, (from, to) -> {
            double changesAnHour = to % DAY > 12 * HOUR ? 2 : 0.3;
            return random.nextDouble() < PoissonModel.changed(changesAnHour * (to - from) / HOUR) ? 1 : 0;
        });
        long midnight = START / DAY * DAY + 30 * DAY;

        assertThat(site.waitOf(
                        page.toBuilder().setObservedMs(midnight + 4 * HOUR).build()))
                .isGreaterThan(site.waitOf(page.toBuilder()
                                .setObservedMs(midnight + 16 * HOUR)
                                .build())
                        * 5
                        / 4);
    }

    /** A page that has not changed in a hundred days. */
    private PageState watched(String path) {
        return site.visit(site.discover(path, START), LiveVisit.of(START + 100 * DAY, false));
    }

    private PageState claimed(PageState page) {
        Hint hint = Hint.newBuilder().setModifiedMs(page.getObservedMs() + HOUR).build();
        return site.policy.hinted(page, hint, page.getObservedMs() + DAY).orElseThrow();
    }
}
