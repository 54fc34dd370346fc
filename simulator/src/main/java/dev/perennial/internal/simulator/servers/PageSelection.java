package dev.perennial.internal.simulator.servers;

import dev.perennial.internal.policy.estimate.PoissonModel;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;

/** Which of a server's pages gets its next request (Souza, 2010). */
public enum PageSelection {
    /** Requests are evenly spaced, and pages take them in the order of their own evenly spaced times. */
    MERGE,
    /** Requests are evenly spaced, and each goes to a page drawn by its frequency. */
    RANDOM,
    /** Each page keeps its own evenly spaced times, put off only as far as politeness demands. */
    DELAYED;

    /**
     * A page with its planned frequency, above 0.
     *
     * @param start its first time, within its first interval
     */
    public record Page(double rate, double frequency, double start) {}

    private record PlannedVisit(double time, int page) {}

    /** Each page's freshness, as expected from the gaps between its visits. NaN for one visited less than twice. */
    public List<Double> freshness(List<Page> pages, double politeness, long requests, RandomGenerator random) {
        double[] cumulative = pages.stream().mapToDouble(Page::frequency).toArray();
        Arrays.parallelPrefix(cumulative, Double::sum);
        double total = cumulative[cumulative.length - 1];
        PriorityQueue<PlannedVisit> planned = new PriorityQueue<>(
                Comparator.comparingDouble(PlannedVisit::time).thenComparingInt(PlannedVisit::page));
        IntStream.range(0, pages.size())
                .forEach(page -> planned.add(new PlannedVisit(pages.get(page).start(), page)));
        double[] last = new double[pages.size()];
        double[] observed = new double[pages.size()];
        double[] fresh = new double[pages.size()];
        Arrays.fill(last, -1);
        double now = -politeness;
        for (long request = 0; request < requests; request++) {
            int page;
            if (this == RANDOM) {
                int found = Arrays.binarySearch(cumulative, random.nextDouble() * total);
                page = found >= 0 ? found : -found - 1;
                now = request / total;
            } else {
                PlannedVisit visit = planned.remove();
                page = visit.page();
                planned.add(new PlannedVisit(visit.time() + 1 / pages.get(page).frequency(), page));
                now = this == MERGE ? request / total : Math.max(visit.time(), now + politeness);
            }
            if (last[page] >= 0) {
                double gap = now - last[page];
                observed[page] += gap;
                fresh[page] += gap * PoissonModel.freshness(pages.get(page).rate() * gap);
            }
            last[page] = now;
        }
        return IntStream.range(0, pages.size())
                .mapToObj(page -> fresh[page] / observed[page])
                .toList();
    }
}
