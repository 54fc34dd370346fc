package dev.perennial.internal.policy;

import dev.perennial.internal.core.settings.CrawlSettings;
import dev.perennial.internal.core.settings.Settings;
import dev.perennial.internal.proto.Controls;
import dev.perennial.internal.proto.PartitionStatus;
import dev.perennial.internal.proto.Totals;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.TreeMap;

/** Finds the one price at which all partitions together spend the budget. The same reports give the same plan. */
public final class Pricing {
    /** The part of the budget that is split evenly, so that no partition is ever left without. */
    static final double LEAST_SHARE = 0.01;

    /** A partition with nothing waiting keeps this much of its claim, and lends the rest. */
    private static final double IDLE_CLAIM = 0.25;

    private static final double OVERBOOKING = 1.02;
    private static final double MORE_WHEN_IDLE = 0.1;

    /** The share of the pages that should be waiting for budget. */
    private static final double SHORT_QUEUE = 0.005;

    // A crawl below both of these evens itself out with the few fetches that a scheduler may bank.
    private static final double MANY_PAGES = 2000;
    private static final double MANY_A_SECOND = 10;

    private final Limits limits;
    private final double configuredBudget;

    public Pricing(Settings settings) {
        limits = Limits.of(settings);
        configuredBudget = settings.get(CrawlSettings.BUDGET).orElse(0.0);
    }

    /** The budget is that of the controls, or of the settings while no controls have been written. */
    public Plan solve(List<PartitionStatus> reports, Controls controls) {
        List<PartitionStatus> partitions = reports.stream()
                .sorted(Comparator.comparingInt(PartitionStatus::getPartition))
                .toList();
        DemandCurve demand = new DemandCurve(
                partitions.stream().map(PartitionStatus::getDemand).toList(), limits);
        double budget =
                controls.equals(Controls.getDefaultInstance()) ? configuredBudget : controls.getBudgetPerSecond();
        return budget > 0 ? budgeted(budget, partitions, demand) : unlimited(demand);
    }

    private static Plan unlimited(DemandCurve demand) {
        double rate = demand.rateAt(1);
        return new Plan(
                Price.DEFAULT,
                OptionalDouble.empty(),
                rate,
                Map.of(),
                OptionalDouble.empty(),
                demand.livePages(),
                demand.outlookAt(1, rate),
                demand.outlookAt(demand.priceFor(rate / 2), rate / 2),
                demand.outlookAt(demand.priceFor(rate * 2), rate * 2));
    }

    private Plan budgeted(double budget, List<PartitionStatus> partitions, DemandCurve demand) {
        // A few new URLs only delay some revisits. The price makes room for those that would take a good part of a
        // round of visits, or it would swing with every link found.
        double round = Math.max(1, demand.pages() / budget);
        double wanted = partitions.stream()
                .mapToDouble(partition -> discovery(partition.getTotals(), round))
                .sum();
        double revisits = budget - Math.min(wanted, budget / 2);
        double price = demand.priceFor(revisits * overbooking(partitions, demand.pages(), budget));
        double asked = demand.rateAt(price);
        double revisitRate = Math.min(revisits, asked);
        double least = demand.leastRate();
        return new Plan(
                new Price(price),
                OptionalDouble.of(budget),
                revisitRate,
                shares(budget, partitions, price, revisitRate / Math.max(Double.MIN_NORMAL, asked)),
                least > budget ? OptionalDouble.of(least) : OptionalDouble.empty(),
                demand.livePages(),
                demand.outlookAt(price, revisits),
                demand.outlookAt(demand.priceFor(revisits / 2), revisits / 2),
                demand.outlookAt(demand.priceFor(revisits * 2), revisits * 2));
    }

    /**
     * Pages fall due unevenly and visits take time, and a spell with nothing due is budget lost. So a little more is
     * planned than the shares let through, and more still while the queue that evens this out is running dry.
     */
    private static double overbooking(List<PartitionStatus> partitions, long pages, double budget) {
        long due = partitions.stream()
                .mapToLong(partition -> partition.getTotals().getDue())
                .sum();
        double dryness = Math.max(0, 1 - due / Math.max(2, SHORT_QUEUE * pages));
        double size = Math.min(1, Math.max(pages / MANY_PAGES, budget / MANY_A_SECOND));
        return OVERBOOKING + MORE_WHEN_IDLE * dryness * size;
    }

    /** The first fetches a second that would clear a partition's new URLs in the given time, if politeness allows. */
    private static double discovery(Totals totals, double seconds) {
        long waiting = Math.max(0, totals.getUnfetched() - totals.getUnfetchedPostponed());
        return Math.min(totals.getDiscoveryCapacity(), waiting / seconds);
    }

    private Map<Integer, Double> shares(double budget, List<PartitionStatus> partitions, double price, double granted) {
        double[] claims = new double[partitions.size()];
        double[] discovery = new double[claims.length];
        for (int i = 0; i < claims.length; i++) {
            Totals totals = partitions.get(i).getTotals();
            double revisits = new DemandCurve(List.of(partitions.get(i).getDemand()), limits).rateAt(price);
            claims[i] = revisits * granted * (totals.getDue() == 0 ? IDLE_CLAIM : 1);
            discovery[i] = discovery(totals, Math.min(1, 1 / budget));
        }
        double wanted = Arrays.stream(discovery).sum();
        double room = Math.max(budget / 2, budget - Arrays.stream(claims).sum());
        for (int i = 0; i < claims.length && wanted > 0; i++) {
            claims[i] += discovery[i] * Math.min(1, room / wanted);
        }
        double total = Arrays.stream(claims).sum();
        Map<Integer, Double> shares = new TreeMap<>();
        for (int i = 0; i < claims.length; i++) {
            double part = total == 0 ? 1.0 / claims.length : claims[i] / total;
            shares.put(
                    partitions.get(i).getPartition(),
                    budget * ((1 - LEAST_SHARE) * part + LEAST_SHARE / claims.length));
        }
        return Collections.unmodifiableMap(shares);
    }
}
