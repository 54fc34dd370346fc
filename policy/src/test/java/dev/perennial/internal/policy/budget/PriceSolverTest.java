package dev.perennial.internal.policy.budget;

import static dev.perennial.internal.policy.WatchedSite.DAY;
import static dev.perennial.internal.policy.WatchedSite.START;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.perennial.internal.core.settings.CrawlSettings;
import dev.perennial.internal.core.settings.Settings;
import dev.perennial.internal.policy.DemandBin;
import dev.perennial.internal.policy.FetchPrice;
import dev.perennial.internal.policy.LiveVisit;
import dev.perennial.internal.policy.WatchedSite;
import dev.perennial.internal.proto.Controls;
import dev.perennial.internal.proto.PageState;
import dev.perennial.internal.proto.PartitionStatus;
import dev.perennial.internal.proto.Totals;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PriceSolverTest {
    private static final double PER_DAY = 1 / 86_400.0;

    /** A site that is alone in its partition. */
    private static final class Partition {
        final WatchedSite site = new WatchedSite(Settings.DEFAULTS);
        final List<PageState> pages = new ArrayList<>();
        final DemandCounter demand = new DemandCounter();
        final Totals.Builder totals = Totals.newBuilder().setDue(5);
        double capacity = 1000;

        Partition(int size) {
            Random random = new Random(size);
            for (int i = 0; i < size; i++) {
                PageState page = site.discover("/" + i + "/", START);
                double chance = random.nextDouble();
                for (int day = 1; day <= 10; day++) {
                    PageState due = page.toBuilder()
                            .setDueMs(page.getObservedMs() + page.getIntervalMs())
                            .build();
                    page = site.visit(due, LiveVisit.of(START + day * DAY, random.nextDouble() < chance));
                }
                pages.add(page);
                demand.move(0, page.getDemandBin());
            }
        }

        void sweep(FetchPrice price) {
            site.model = site.policy.constrain(site.model, load(), capacity, price);
            pages.replaceAll(page -> {
                PageState planned = site.policy.plan(page, site.model, price, page.getObservedMs());
                demand.move(page.getDemandBin(), planned.getDemandBin());
                site.model = site.policy.recount(site.model, page.getDemandBin(), planned.getDemandBin());
                return planned;
            });
        }

        double load() {
            return pages.stream()
                    .mapToDouble(page -> 1000.0 / page.getIntervalMs())
                    .sum();
        }
    }

    private final Partition large = new Partition(300);
    private final Partition small = new Partition(100);
    private Optional<Double> fixedShare = Optional.empty();

    @ParameterizedTest
    @ValueSource(doubles = {20, 400, 40_000})
    void plansSettleJustAboveTheBudgetAndSharesAddUpToIt(double perDay) {
        BudgetPlan plan = settle(perDay * PER_DAY);

        assertThat((large.load() + small.load()) / PER_DAY / perDay).isBetween(0.99, 1.07);
        assertThat((plan.shareOf(0) + plan.shareOf(1)) / PER_DAY).isCloseTo(perDay, within(1e-6));
        assertThat(plan.shareOf(0) / large.load()).isCloseTo(plan.shareOf(1) / small.load(), within(0.05));
        assertThat(List.of(
                        plan.atHalf().freshness(),
                        plan.now().freshness(),
                        plan.atTwice().freshness()))
                .isSorted()
                .doesNotHaveDuplicates();
        assertThat(plan.leastFeasibleBudget()).isEmpty();
    }

    @Test
    void whatASaturatedSiteCannotUseGoesToTheOthersUntilItCan() {
        large.capacity = 500 * PER_DAY;
        settle(2000 * PER_DAY);
        assertThat(large.load() / PER_DAY).isCloseTo(500, within(25.0));
        assertThat(small.load() / PER_DAY).isCloseTo(1550, within(75.0));

        settle(200 * PER_DAY);
        assertThat(large.site.model.getPrice()).isZero();
        assertThat((large.load() + small.load()) / PER_DAY).isCloseTo(205, within(10.0));
    }

    @Test
    void anImpossibleBudgetIsReportedWithOneThatWouldDo() {
        assertThat(settle(0.1 * PER_DAY).leastFeasibleBudget().orElseThrow() / PER_DAY)
                .isCloseTo(1, within(0.01));
    }

    @Test
    void aLavishBudgetLeavesPagesAtTheShortestIntervalAndACutTakesEffect() {
        assertThat(settle(1000).revisitRate()).isBetween(0.95 * 400 / 60, 400.0 / 60);

        settle(400 * PER_DAY);
        assertThat((large.load() + small.load()) / PER_DAY).isCloseTo(410, within(20.0));
    }

    @Test
    void newUrlsTakeWhatRevisitsCannotUse() {
        fixedShare = Optional.of(0.1);
        small.totals.setUnfetched(1_000_000).setDiscoveryCapacity(1000);

        assertThat(settle(100).shareOf(1)).isGreaterThan(90);
    }

    @ParameterizedTest
    @ValueSource(doubles = {0, 0.2, 0.7, 1})
    void aFixedShareHoldsAcrossPartitionsThoughOnlyOneHasNewUrls(double share) {
        fixedShare = Optional.of(share);
        small.totals.setUnfetched(1_000_000).setDiscoveryCapacity(1000);

        BudgetPlan plan = settle(1);

        assertThat(plan.discovery().fixed()).isTrue();
        assertThat(plan.revisitRate()).isCloseTo(1 - share, within(0.011));
        assertThat(plan.shareOf(1) * plan.splitOf(1).inPartition()).isCloseTo(share, within(0.011));
        assertThat(plan.shareOf(0) + plan.shareOf(1)).isCloseTo(1, within(1e-9));
        assertThat(plan.atHalf().freshness()).isBetween(0.0, 1.0);
    }

    @Test
    void theShareFallsWhereRevisitsGainMoreThanNewPagesWould() {
        // Three pages in four change too fast to keep, as most new ones will. The others are visited too rarely.
        assertThat(adaptedShare(10 * PER_DAY, 0.03 * PER_DAY)).isBetween(0.2, 0.8);
        assertThat(adaptedShare(10 * PER_DAY, 0.0001 * PER_DAY)).isEqualTo(0.9);
        assertThat(adaptedShare(0.03 * PER_DAY, 0.03 * PER_DAY)).isEqualTo(0.9);
    }

    @Test
    void thePriceAllowsForUrlsThatKeepComing() {
        small.totals.setLoad(1).getInflowBuilder().setPerRevisit(0.25);

        assertThat(settle(1).revisitRate()).isCloseTo(0.8, within(1e-6));
    }

    @Test
    void withoutABudgetNothingIsHeldBack() {
        BudgetPlan plan = settle(0);

        assertThat(plan.price()).isEqualTo(FetchPrice.DEFAULT);
        assertThat(plan.shareOf(0)).isInfinite();
        assertThat(plan.revisitRate() / (large.load() + small.load())).isCloseTo(1, within(0.03));
    }

    @ParameterizedTest
    @ValueSource(doubles = {0, 0.00001, 1, 900, 10_000})
    void moreVisitsNeverLookWorseThoughMostPagesAreAtTheShortestInterval(double budget) {
        DemandCounter demand = new DemandCounter();
        for (int page = 0; page < 1000; page++) {
            double interval = page < 990 ? 1 : 8;
            demand.move(0, new DemandBin(DemandBin.Kind.PRICED, interval, 1, 0.5 / interval).encode());
        }

        BudgetPlan plan = new PriceSolver(PricingConfig.from(Settings.DEFAULTS.with(CrawlSettings.MIN_INTERVAL, "1s")))
                .solve(
                        List.of(PartitionStatus.newBuilder()
                                .setDemand(demand.toProto())
                                .build()),
                        Controls.newBuilder().setBudgetPerSecond(budget).build());

        List<BudgetPlan.Outlook> rising = List.of(plan.atHalf(), plan.now(), plan.atTwice());
        assertThat(rising).isSortedAccordingTo(Comparator.comparing(BudgetPlan.Outlook::freshness));
        assertThat(rising)
                .isSortedAccordingTo(
                        Comparator.comparing(BudgetPlan.Outlook::age).reversed());
    }

    @Test
    void aCrawlWithNoPagesYetSplitsItsBudgetEvenly() {
        BudgetPlan plan = new PriceSolver(PricingConfig.from(Settings.DEFAULTS.with(CrawlSettings.BUDGET, "10/s")))
                .solve(
                        List.of(
                                PartitionStatus.getDefaultInstance(),
                                PartitionStatus.newBuilder().setPartition(1).build()),
                        Controls.getDefaultInstance());

        assertThat(plan.shareOf(1)).isCloseTo(5, within(1e-9));
        assertThat(plan.estimatedPages()).isZero();
    }

    private static double adaptedShare(double rateOfMost, double rateOfRest) {
        DemandCounter demand = new DemandCounter();
        for (int page = 0; page < 1000; page++) {
            double rate = page < 750 ? rateOfMost : rateOfRest;
            demand.move(0, new DemandBin(DemandBin.Kind.PRICED, 86_400, 1, rate).encode());
        }
        PartitionStatus status = PartitionStatus.newBuilder()
                .setDemand(demand.toProto())
                .setTotals(Totals.newBuilder().setUnfetched(2000).setDiscoveryCapacity(1))
                .build();
        BudgetPlan plan = new PriceSolver(PricingConfig.from(Settings.DEFAULTS.with(CrawlSettings.BUDGET, "20/d")))
                .solve(List.of(status), Controls.getDefaultInstance());
        assertThat(plan.discovery().fixed()).isFalse();
        return plan.discovery().share();
    }

    private BudgetPlan settle(double budget) {
        for (int round = 0; round < 12; round++) {
            FetchPrice price = solve(budget).price();
            large.sweep(price);
            small.sweep(price);
        }
        return solve(budget);
    }

    private BudgetPlan solve(double budget) {
        return new PriceSolver(PricingConfig.from(Settings.DEFAULTS))
                .solve(
                        List.of(status(1, small), status(0, large)),
                        Controls.newBuilder().setBudgetPerSecond(budget).build());
    }

    private PartitionStatus status(int index, Partition partition) {
        PartitionStatus.Builder status = PartitionStatus.newBuilder();
        fixedShare.ifPresent(status::setFixedDiscoveryShare);
        return status.setPartition(index)
                .setDemand(DemandCounter.from(partition.demand.toProto()).toProto())
                .setTotals(partition.totals)
                .build();
    }
}
