package dev.perennial.internal.policy.budget;

import dev.perennial.internal.policy.FetchPrice;
import dev.perennial.internal.policy.IntervalLimits;
import dev.perennial.internal.policy.discovery.DiscoverySplit;
import dev.perennial.internal.proto.Controls;
import dev.perennial.internal.proto.PartitionStatus;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;

/** Finds the one price at which all partitions together spend the budget. The same reports give the same plan. */
public final class PriceSolver {
    /** Revisits keep this share even if new URLs could take everything, or there would be no price to solve for. */
    private static final double MIN_REVISITS = 0.01;

    private static final double OVERBOOKING = 1.02;
    private static final double MORE_WHEN_IDLE = 0.1;

    /** The share of the pages that should be waiting for budget. */
    private static final double SHORT_QUEUE = 0.005;

    // A crawl below both of these evens itself out with the few fetches that a scheduler may save up.
    private static final double MANY_PAGES = 2000;
    private static final double MANY_A_SECOND = 10;

    private final IntervalLimits limits;
    private final double configuredBudget;
    private final Optional<Double> configuredShare;

    public PriceSolver(PricingConfig config) {
        limits = IntervalLimits.of(config.intervals());
        configuredBudget = config.budget().orElse(0.0);
        configuredShare = config.discoveryShare();
    }

    /** The budget is that of the controls, or of the settings while no controls have been written. */
    public BudgetPlan solve(List<PartitionStatus> reports, Controls controls) {
        List<PartitionStatus> partitions = reports.stream()
                .sorted(Comparator.comparingInt(PartitionStatus::getPartition))
                .toList();
        DemandCurve demand = new DemandCurve(
                partitions.stream().map(PartitionStatus::getDemand).toList(), limits);
        double budget =
                controls.equals(Controls.getDefaultInstance()) ? configuredBudget : controls.getBudgetPerSecond();
        Optional<Double> fixedShare = fixedShare(partitions);
        return budget > 0 ? budgeted(budget, partitions, demand, fixedShare) : unlimited(demand, fixedShare);
    }

    /** Taken from the schedulers' reports, so that estimators and readers need not be given the flag. */
    private Optional<Double> fixedShare(List<PartitionStatus> partitions) {
        return partitions.isEmpty()
                ? configuredShare
                : partitions.stream()
                        .filter(PartitionStatus::hasFixedDiscoveryShare)
                        .map(PartitionStatus::getFixedDiscoveryShare)
                        .findFirst();
    }

    private static BudgetPlan unlimited(DemandCurve demand, Optional<Double> fixedShare) {
        double rate = demand.rateAt(1);
        return new BudgetPlan(
                FetchPrice.DEFAULT,
                OptionalDouble.empty(),
                rate,
                Map.of(),
                new BudgetPlan.Discovery(
                        fixedShare.orElse(DiscoverySplit.EVEN.onSite()), fixedShare.isPresent(), Map.of()),
                OptionalDouble.empty(),
                demand.livePages(),
                demand.outlookAt(1, rate),
                demand.outlookWithLess(1, rate / 2),
                demand.outlookWithMore(1, rate * 2));
    }

    private BudgetPlan budgeted(
            double budget, List<PartitionStatus> partitions, DemandCurve demand, Optional<Double> fixedShare) {
        DiscoveryShare discovery = new DiscoveryShare(partitions);
        double share = fixedShare.orElseGet(() -> discovery.adapted(demand, budget));
        // A few new URLs only delay some revisits. The price allows for those that would take a good part of a round of
        // visits, and for those that keep coming, or it would swing with every link found.
        double round = Math.max(1, demand.pages() / budget);
        double wanted = partitions.stream()
                .mapToDouble(partition -> DiscoveryShare.rateToClear(partition.getTotals(), round))
                .sum();
        double revisits = budget
                * Math.max(MIN_REVISITS, 1 - Math.min(share, Math.max(wanted / budget, discovery.steadyStateShare())));
        double price = demand.priceFor(revisits * overbooking(partitions, demand.pages(), budget));
        double asked = demand.rateAt(price);
        double revisitRate = Math.min(revisits, asked);
        double least = demand.minRate();
        double granted = revisitRate / Math.max(Double.MIN_NORMAL, asked);
        PartitionShares shares = PartitionShares.of(
                budget,
                share,
                partitions,
                partition -> granted * new DemandCurve(List.of(partition.getDemand()), limits).rateAt(price));
        return new BudgetPlan(
                new FetchPrice(price),
                OptionalDouble.of(budget),
                revisitRate,
                shares.rates(),
                new BudgetPlan.Discovery(share, fixedShare.isPresent(), shares.discovery()),
                least > budget ? OptionalDouble.of(least) : OptionalDouble.empty(),
                demand.livePages(),
                demand.outlookAt(price, revisits),
                demand.outlookWithLess(price, revisits / 2),
                demand.outlookWithMore(price, revisits * 2));
    }

    /**
     * Pages fall due unevenly and visits take time, and any time with nothing due is budget lost. So a little more is
     * planned than the shares let through, and more still while the queue that evens this out is nearly empty.
     */
    private static double overbooking(List<PartitionStatus> partitions, long pages, double budget) {
        long due = partitions.stream()
                .mapToLong(partition -> partition.getTotals().getDue())
                .sum();
        double queueShortfall = Math.max(0, 1 - due / Math.max(2, SHORT_QUEUE * pages));
        double size = Math.min(1, Math.max(pages / MANY_PAGES, budget / MANY_A_SECOND));
        return OVERBOOKING + MORE_WHEN_IDLE * queueShortfall * size;
    }
}
