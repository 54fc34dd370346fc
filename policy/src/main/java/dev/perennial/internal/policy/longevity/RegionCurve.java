package dev.perennial.internal.policy.longevity;

import dev.perennial.internal.proto.Divergence;
import java.util.List;
import java.util.function.IntToDoubleFunction;

/**
 * How a page diverges when one region of it changes at random, each change adding an item and dropping the oldest
 * (Olston and Pandey, 2008). One item is churn, and several are a scroll.
 *
 * @param share the region's part of the page's fragments
 * @param rate changes a second
 */
record RegionCurve(double share, double rate, int items) {
    private static final int[] ITEMS = {1, 3, 10, 30};
    private static final double RATE_STEP = 1.4;

    /** A scroll has to fit this much better than churn to be believed. */
    private static final double SCROLL_ERROR = 0.8;

    /** The closest curve by least squares. Of equals it takes churn, and the fastest. */
    static RegionCurve fit(List<Divergence> points) {
        double youngest = points.get(0).getAgeS();
        double oldest = points.get(points.size() - 1).getAgeS();
        RegionCurve best = new RegionCurve(0, 1 / oldest, 1);
        double least = Double.POSITIVE_INFINITY;
        for (int items : points.size() < 3 ? new int[] {1} : ITEMS) {
            for (double rate = 4 * items / youngest; rate > 0.2 / oldest; rate /= RATE_STEP) {
                RegionCurve curve = withBestShare(points, rate, items);
                double error = curve.error(points) / (items == 1 ? 1 : SCROLL_ERROR);
                if (error < least) {
                    least = error;
                    best = curve;
                }
            }
        }
        return best;
    }

    /** The share replaced, D / (2 - D), is linear in the region's share. */
    private static RegionCurve withBestShare(List<Divergence> points, double rate, int items) {
        double product = 0;
        double square = Double.MIN_NORMAL;
        for (Divergence point : points) {
            double scrolled = sumOfTails(rate * point.getAgeS(), items, 0, n -> 1.0 / items);
            product += point.getWeight() * scrolled * point.getValue() / (2 - point.getValue());
            square += point.getWeight() * scrolled * scrolled;
        }
        return new RegionCurve(Math.min(1, product / square), rate, items);
    }

    private double error(List<Divergence> points) {
        double error = 0;
        for (Divergence point : points) {
            double off = changed(point.getAgeS()) - point.getValue();
            error += point.getWeight() * off * off;
        }
        return error;
    }

    /** The share of the fragments that differ so long after a visit. */
    double changed(double seconds) {
        return sumOfTails(rate * seconds, items, 0, this::step);
    }

    /** What a visit is worth by then: the time multiplied by {@link #changed}, less the integral of that. */
    double utility(double seconds) {
        return sumOfTails(rate * seconds, items, 1, n -> step(n) * n / rate);
    }

    /** What the nth change adds to the divergence. */
    private double step(int n) {
        double replaced = share * n / items;
        double before = share * (n - 1) / items;
        return 2 * replaced / (1 + replaced) - 2 * before / (1 + before);
    }

    /** The weighted sum, for n from 1, of the chance of at least n + {@code more} changes. */
    private static double sumOfTails(double mean, int items, int more, IntToDoubleFunction weight) {
        double exactly = Math.exp(-mean);
        double tail = 1;
        double sum = 0;
        for (int count = 1; count <= items + more; count++) {
            tail -= exactly;
            exactly *= mean / count;
            if (count > more) {
                sum += weight.applyAsDouble(count - more) * Math.max(0, tail);
            }
        }
        return sum;
    }
}
