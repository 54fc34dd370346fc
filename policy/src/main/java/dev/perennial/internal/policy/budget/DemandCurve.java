package dev.perennial.internal.policy.budget;

import dev.perennial.internal.policy.DemandBin;
import dev.perennial.internal.policy.FetchPrice;
import dev.perennial.internal.policy.IntervalLimits;
import dev.perennial.internal.policy.discovery.WebFountainModel;
import dev.perennial.internal.policy.estimate.PoissonModel;
import dev.perennial.internal.policy.estimate.RootFinder;
import dev.perennial.internal.proto.Demand;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** The revisits that some pages ask for at each price, and what those would achieve. */
final class DemandCurve {
    private record Group(DemandBin bin, long pages) {}

    private final List<Group> groups = new ArrayList<>();
    private final IntervalLimits limits;
    private final double minRate;
    private final double maxRate;
    private final double typicalPrice;

    DemandCurve(List<Demand> demands, IntervalLimits limits) {
        this.limits = limits;
        Map<Integer, Long> pages = new TreeMap<>();
        for (Demand demand : demands) {
            for (int i = 0; i < demand.getBinsCount(); i++) {
                pages.merge(demand.getBins(i), demand.getPages(i), Long::sum);
            }
        }
        pages.forEach((bin, count) -> groups.add(new Group(DemandBin.decode(bin), count)));
        minRate = rateAt(FetchPrice.MAX);
        maxRate = rateAt(FetchPrice.MIN);
        typicalPrice = groups.stream()
                .max(Comparator.comparingLong(Group::pages))
                .map(group -> group.bin().price())
                .orElse(1.0);
    }

    long pages() {
        return groups.stream().mapToLong(Group::pages).sum();
    }

    long livePages() {
        return groups.stream()
                .filter(group -> group.bin().rate() > 0)
                .mapToLong(Group::pages)
                .sum();
    }

    /** With every page at its longest interval. */
    double minRate() {
        return minRate;
    }

    /** In visits a second. */
    double rateAt(double price) {
        double rate = 0;
        for (Group group : groups) {
            rate += group.pages() / group.bin().intervalAt(price, limits);
        }
        return rate;
    }

    /** A rate that no price gives is taken as just inside what one does, so that the price does not run away. */
    double priceFor(double rate) {
        if (maxRate <= minRate) {
            return 1;
        }
        double margin = 0.02 * Math.min(minRate, maxRate - minRate);
        double target = Math.max(minRate + margin, Math.min(maxRate - 0.02 * (maxRate - minRate), rate));
        return RootFinder.solve(
                price -> 1 / rateAt(price), 1 / target, FetchPrice.MIN, FetchPrice.MAX, typicalPrice, 1e-3);
    }

    /** The live pages by change rate, as stale as so many visits a second would leave them, for periods of a length. */
    List<WebFountainModel.Bucket> bucketsAt(double visits, double periodSeconds) {
        double price = priceFor(visits);
        double delay = Math.max(1, rateAt(price) / visits);
        Map<Double, WebFountainModel.Bucket> byRate = new TreeMap<>();
        for (Group group : groups) {
            double rate = group.bin().rate();
            if (rate > 0) {
                double stale = PoissonModel.staleness(rate * group.bin().intervalAt(price, limits) * delay);
                byRate.merge(
                        rate,
                        new WebFountainModel.Bucket(
                                (double) group.pages(),
                                group.pages() * stale,
                                PoissonModel.changed(rate * periodSeconds)),
                        (a, b) -> new WebFountainModel.Bucket(
                                a.pages() + b.pages(), a.obsolete() + b.obsolete(), a.change()));
            }
        }
        return List.copyOf(byRate.values());
    }

    /** With more visits the price cannot rise, though {@link #priceFor} stays further from the limits than it may be. */
    BudgetPlan.Outlook outlookWithMore(double present, double allowed) {
        return outlookAt(Math.min(present, priceFor(allowed)), allowed);
    }

    /** With fewer it cannot fall. */
    BudgetPlan.Outlook outlookWithLess(double present, double allowed) {
        return outlookAt(Math.max(present, priceFor(allowed)), allowed);
    }

    /** What a price achieves when only so many visits a second can be made. */
    BudgetPlan.Outlook outlookAt(double price, double allowed) {
        double delay = Math.max(1, rateAt(price) / allowed);
        double pages = 0;
        double fresh = 0;
        double age = 0;
        for (Group group : groups) {
            if (group.bin().rate() > 0) {
                double interval = group.bin().intervalAt(price, limits) * delay;
                double changes = group.bin().rate() * interval;
                pages += group.pages();
                fresh += group.pages() * PoissonModel.freshness(changes);
                age += group.pages() * PoissonModel.age(changes) * interval;
            }
        }
        return pages == 0
                ? new BudgetPlan.Outlook(1, Duration.ZERO)
                : new BudgetPlan.Outlook(fresh / pages, Duration.ofMillis(Math.round(1000 * age / pages)));
    }
}
