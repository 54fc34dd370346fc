package dev.perennial.internal.simulator.baseline;

import dev.perennial.internal.policy.estimate.PoissonModel;
import dev.perennial.internal.policy.estimate.RootFinder;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The best visit frequencies for pages whose rates are known (Cho and Garcia-Molina, 2003), with a limit on each
 * server (Souza, 2010). It is exact and slow: a reference, not the crawler's method.
 */
public enum OptimalAllocation {
    FRESHNESS,
    AGE;

    /** Pages that are alike. Rates and frequencies may be in any one unit of time. */
    public record Pages(double rate, double weight, double count) {
        public static Pages one(double rate) {
            return new Pages(rate, 1, 1);
        }
    }

    /** The frequency of one page of each group, in order, and the multiplier that gave them. */
    public record Solution(List<Double> frequencies, double price) {}

    private static final double LOG_RANGE = 80;
    private static final int HALVINGS = 50;

    public Solution solve(List<Pages> pages, double budget) {
        return solve(pages, Collections.nCopies(pages.size(), Double.POSITIVE_INFINITY), budget);
    }

    /** A server at its limit has a higher price of its own, which is the same as a ceiling on each of its pages. */
    public Solution solvePolitely(List<List<Pages>> servers, double serverLimit, double budget) {
        List<Double> ceilings = servers.stream()
                .flatMap(server -> solve(server, serverLimit).frequencies().stream())
                .toList();
        return solve(servers.stream().flatMap(List::stream).toList(), ceilings, budget);
    }

    private Solution solve(List<Pages> pages, List<Double> ceilings, double budget) {
        double low = -LOG_RANGE;
        double high = LOG_RANGE;
        for (int step = 0; step < HALVINGS; step++) {
            double middle = (low + high) / 2;
            if (total(pages, frequencies(pages, ceilings, Math.exp(middle))) > budget) {
                low = middle;
            } else {
                high = middle;
            }
        }
        // Demand jumps where a page is given up, so the two sides of the last bracket are mixed to meet the budget.
        double[] more = frequencies(pages, ceilings, Math.exp(low));
        double[] fewer = frequencies(pages, ceilings, Math.exp(high));
        double jump = total(pages, more) - total(pages, fewer);
        double mix = jump > 0 ? Math.min(1, (budget - total(pages, fewer)) / jump) : 0;
        return new Solution(
                IntStream.range(0, more.length)
                        .mapToObj(i -> fewer[i] + mix * (more[i] - fewer[i]))
                        .toList(),
                Math.exp(high));
    }

    private double[] frequencies(List<Pages> pages, List<Double> ceilings, double price) {
        return IntStream.range(0, pages.size())
                .mapToDouble(i -> Math.min(ceilings.get(i), frequency(pages.get(i), price)))
                .toArray();
    }

    private double frequency(Pages page, double price) {
        double rate = page.rate();
        double gain = price * rate * (this == AGE ? rate : 1) / page.weight();
        if (rate == 0 || (this == FRESHNESS && gain >= 1)) {
            return 0;
        }
        return this == AGE
                ? rate / RootFinder.solve(PoissonModel::ageGain, gain, 1e-30, 1e30, 1, 1e-9)
                // -ln(1 - g) = r - ln(1 + r) does not flatten out as g does.
                : rate / RootFinder.solve(OptimalAllocation::logGain, -Math.log1p(-gain), 1e-30, 1e3, 1, 1e-9);
    }

    private static double logGain(double r) {
        return r < 1 ? -Math.log1p(-PoissonModel.freshnessGain(r)) : r - Math.log1p(r);
    }

    private static double total(List<Pages> pages, double[] frequencies) {
        return IntStream.range(0, frequencies.length)
                .mapToDouble(i -> frequencies[i] * pages.get(i).count())
                .sum();
    }
}
