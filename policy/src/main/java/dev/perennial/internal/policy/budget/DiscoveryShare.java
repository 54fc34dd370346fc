package dev.perennial.internal.policy.budget;

import dev.perennial.internal.policy.discovery.WebFountainModel;
import dev.perennial.internal.proto.Inflow;
import dev.perennial.internal.proto.PartitionStatus;
import dev.perennial.internal.proto.Totals;
import java.util.List;
import java.util.function.ToDoubleFunction;

/** Works out the part of the budget that new URLs should have. */
final class DiscoveryShare {
    /** The model would often give one kind of work nothing, and its inputs are only measured while both go on. */
    private static final int MIN_PERCENT = 20;

    private static final int MAX_PERCENT = 90;
    private static final int STEP_PERCENT = 5;
    /** A saving below this part of one period's fetches is a tie. */
    private static final double NEGLIGIBLE = 0.01;
    /** More than one new URL for each first fetch is a backlog, which the budget allows for separately. */
    private static final double MAX_PER_FIRST_FETCH = 0.5;

    private final double waiting;
    private final WebFountainModel.Growth growth;

    DiscoveryShare(List<PartitionStatus> partitions) {
        List<Totals> totals =
                partitions.stream().map(PartitionStatus::getTotals).toList();
        waiting = totals.stream().mapToDouble(DiscoveryShare::waiting).sum();
        double perRevisit = mean(totals, Totals::getLoad, Inflow::getPerRevisit);
        double perFirstFetch = mean(totals, part -> 1.0 + waiting(part), Inflow::getPerFirstFetch);
        growth = new WebFountainModel.Growth(perRevisit, perFirstFetch, 0);
    }

    /** The first fetches a second that would clear a partition's new URLs in the given time, if politeness allows. */
    static double rateToClear(Totals totals, double seconds) {
        return Math.min(totals.getDiscoveryCapacity(), waiting(totals) / seconds);
    }

    private static long waiting(Totals totals) {
        return Math.max(0, totals.getUnfetched() - totals.getUnfetchedPostponed());
    }

    /** The part of all fetches that keeps up with the URLs that revisits find. */
    double steadyStateShare() {
        double perRevisit = growth.perRevisit() / (1 - Math.min(MAX_PER_FIRST_FETCH, growth.perFirstFetch()));
        return perRevisit / (1 + perRevisit);
    }

    /** The share that leaves the fewest pages obsolete or unfetched over one round of all known URLs. */
    double adapted(DemandCurve demand, double budget) {
        if (waiting == 0 || demand.livePages() == 0) {
            return MAX_PERCENT / 100.0;
        }
        double fetches = (demand.livePages() + waiting) / WebFountainModel.PERIODS;
        // The start does not depend on the share in force, or each choice would undo the reason for it.
        WebFountainModel model = new WebFountainModel(demand.bucketsAt(budget / 2, fetches / budget), waiting);
        double best = 0;
        double minCost = Double.POSITIVE_INFINITY;
        // Downwards, since a short backlog costs the same at any share and had better go first.
        for (int percent = MAX_PERCENT; percent >= MIN_PERCENT; percent -= STEP_PERCENT) {
            double cost = model.cost(fetches, percent / 100.0, growth, WebFountainModel.PERIODS);
            if (cost < minCost - NEGLIGIBLE * fetches) {
                minCost = cost;
                best = percent / 100.0;
            }
        }
        return best;
    }

    private static double mean(List<Totals> totals, ToDoubleFunction<Totals> weight, ToDoubleFunction<Inflow> value) {
        double weights = totals.stream().mapToDouble(weight).sum();
        double sum = totals.stream()
                .mapToDouble(part -> weight.applyAsDouble(part) * value.applyAsDouble(part.getInflow()))
                .sum();
        return weights == 0 ? 0 : sum / weights;
    }
}
