package dev.perennial.internal.policy;

import static dev.perennial.internal.policy.WatchedSite.DAY;
import static dev.perennial.internal.policy.WatchedSite.HOUR;
import static dev.perennial.internal.policy.WatchedSite.MINUTE;
import static dev.perennial.internal.policy.WatchedSite.START;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.perennial.internal.core.InputException;
import dev.perennial.internal.core.settings.CrawlSettings;
import dev.perennial.internal.core.settings.Settings;
import dev.perennial.internal.policy.longevity.MinHashSketch;
import dev.perennial.internal.proto.PageState;
import java.util.List;
import java.util.stream.LongStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.Size;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class RevisitPolicyTest {
    private final WatchedSite site = new WatchedSite(Settings.DEFAULTS);

    @ParameterizedTest
    @EnumSource(EstimatorChoice.class)
    void withoutABudgetAFastPageIsVisitedSeveralTimesAsOftenWithinSeconds(EstimatorChoice estimator) {
        WatchedSite quick = new WatchedSite(Settings.DEFAULTS
                .with(CrawlSettings.MIN_INTERVAL, "1s")
                .with(PolicySettings.ESTIMATOR, estimator.name().replace('_', '-')));
        PageState fast = quick.follow(quick.discover("/fast", START), START + 25_000, (from, to) -> 1);
        PageState still = quick.follow(quick.discover("/still", START), START + 25_000, (from, to) -> 0);

        assertThat(still.getModel().getComparisons()).isBetween(2, 6);
        assertThat(fast.getModel().getComparisons()).isGreaterThan(20);
    }

    @Test
    void aPageThatStartsToChangeIsFollowedAndOneThatStopsIsLeft() {
        PageState page = site.follow(site.discover("/", START), START + 365 * DAY, (from, to) -> 0);
        assertThat(page.getIntervalMs()).isGreaterThan(5 * DAY);

        for (int visit = 0; visit < 15; visit++) {
            PageState due = site.due(page);
            page = site.visit(due, LiveVisit.of(due.getDueMs(), true));
        }
        assertThat(page.getIntervalMs()).isEqualTo(MINUTE);

        page = site.follow(page, page.getObservedMs() + 30 * DAY, (from, to) -> 0);
        assertThat(page.getIntervalMs()).isGreaterThan(DAY);
    }

    @Test
    void aNewPageIsExpectedToBehaveLikeItsSite() {
        WatchedSite quiet = new WatchedSite(Settings.DEFAULTS);
        site.price = new FetchPrice(1);
        quiet.price = site.price;
        for (int page = 0; page < 20; page++) {
            site.follow(
                    site.discover("/" + page, START),
                    START + 30 * DAY,
                    (from, to) -> to / 40_000_000 - from / 40_000_000);
            quiet.follow(quiet.discover("/" + page, START), START + 30 * DAY, (from, to) -> 0);
        }

        assertThat(quiet.discover("/new", START).getIntervalMs())
                .isGreaterThan(5 * site.discover("/new", START).getIntervalMs());
    }

    @Test
    void lastModifiedShowsARateFarAboveThatOfTheVisitsUntilTheContentBeliesIt() {
        PageState page = site.discover("/", START);
        for (int day = 1; day <= 10; day++) {
            long now = START + day * DAY;
            page = site.visit(page, new LiveVisit(now, true, now - 10 * MINUTE, MinHashSketch.NONE));
        }
        assertThat(site.policy.forecast(page, site.model, site.price).changesPerDay())
                .isBetween(70.0, 290.0);
        assertThat(page.getModel().getDatesUnreliable()).isFalse();

        page = site.visit(page, new LiveVisit(START + 11 * DAY, false, START + 11 * DAY - HOUR, MinHashSketch.NONE));
        assertThat(page.getModel().getDatesUnreliable()).isTrue();
    }

    @Test
    void patternsGiveWeightsAndFixedIntervals() {
        WatchedSite ruled = new WatchedSite(Settings.DEFAULTS
                .with(PolicySettings.WEIGHTS, "/news\\?id=\\d=9", "/news=2")
                .with(PolicySettings.INTERVALS, "/status$=5s"));
        ruled.price = new FetchPrice(1);

        assertThat(ruled.discover("/news?id=1", START).getWeight()).isEqualTo(9);
        assertThat(ruled.discover("/news", START).getIntervalMs())
                .isLessThan(ruled.discover("/other", START).getIntervalMs());
        assertThat(ruled.discover("/status", START).getDueMs()).isEqualTo(START + 5000);
    }

    @ParameterizedTest
    @CsvSource({"news, not a pattern and a value", "(=2, not a regular expression", "a=0, not a weight"})
    void aBadRuleIsRefused(String rule, String message) {
        assertThatThrownBy(() -> Settings.DEFAULTS.with(PolicySettings.WEIGHTS, rule))
                .isInstanceOf(InputException.class)
                .hasMessageContaining(message);
    }

    @Test
    void changesThatTurnOutToBeNoiseLeaveNoExtraVisits() {
        PageState noisy = site.discover("/noisy", START);
        PageState still = noisy;
        for (long time : new long[] {START + HOUR, START + 2 * HOUR}) {
            noisy = site.visit(noisy, LiveVisit.of(time, true));
            still = site.visit(still, LiveVisit.of(time, false));
        }

        assertThat(site.waitOf(noisy)).isLessThan(site.waitOf(still) / 2);
        assertThat(site.waitOf(site.policy.discountChanges(noisy, site.model))).isEqualTo(site.waitOf(still));
    }

    @Test
    void afterDowntimePagesThatStayFreshGoBeforeThoseThatDoNot() {
        site.price = new FetchPrice(1);
        PageState slow = site.follow(site.discover("/slow", START), START + 90 * DAY, (from, to) -> 0);
        long weekLater = slow.getObservedMs() + slow.getIntervalMs() + 7 * DAY;
        PageState daily = site.follow(
                site.discover("/daily", START), START + 90 * DAY, (from, to) -> to / 200_000_000 - from / 200_000_000);

        assertThat(site.policy.urgency(slow, site.model, slow.getObservedMs() + slow.getIntervalMs()))
                .isZero();
        assertThat(site.policy.urgency(daily, site.model, weekLater))
                .isGreaterThan(site.policy.urgency(slow, site.model, weekLater));
    }

    @Property(tries = 150, seed = "1")
    void plansStayWithinTheLimitsAndSettleAfterFewReplans(
            @ForAll RevisitAim aim,
            @ForAll EstimatorChoice estimator,
            @ForAll @IntRange(min = -20, max = 20) int logPrice,
            @ForAll @Size(max = 30) List<@IntRange(min = -33, max = 33) Integer> logGaps) {
        WatchedSite any = new WatchedSite(Settings.DEFAULTS
                .with(PolicySettings.AIM, aim.name())
                .with(PolicySettings.ESTIMATOR, estimator.name().replace('_', '-')));
        any.price = logPrice == 0 ? FetchPrice.DEFAULT : new FetchPrice(Math.scalb(1.0, logPrice));
        PageState page = any.discover("/", START);
        for (int logGap : logGaps) {
            long now = page.getObservedMs() + (1L << Math.abs(logGap));
            MinHashSketch sketch = MinHashSketch.ofFragments(LongStream.of(1, 2, now));
            page = any.visit(page, new LiveVisit(now, logGap > 0, 0, sketch));
        }
        int replans = 0;
        for (long now = 0; page.getDueMs() > now; replans++) {
            now = page.getDueMs();
            page = any.policy.plan(page, any.model, any.price, now);
        }

        assertThat(replans).isLessThanOrEqualTo(10);
        assertThat(any.waitOf(page)).isBetween(MINUTE, 400 * DAY);
        assertThat(page.getModel().getSerializedSize()).isLessThan(aim == RevisitAim.LONGEVITY ? 950 : 350);
    }
}
