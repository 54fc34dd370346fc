package dev.perennial.internal.policy;

import dev.perennial.internal.policy.estimate.RateDistribution;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * How the interval of a page that changes at random responds to the price under the freshness aim. It is far from
 * proportional where the page is about to be given up, and a price that ignored this would swing from side to side.
 */
final class FreshnessResponse {
    private static final double MIN_LOG = -4;
    private static final double STEP = 0.125;
    private static final int POINTS = 96;

    /** The log of the price at which a page of rate 1 is visited after each of some evenly spaced log intervals. */
    private static final double[] LOG_PRICES = IntStream.range(0, POINTS)
            .mapToDouble(i -> RevisitAim.FRESHNESS.utility(RateDistribution.of(1), Math.exp(MIN_LOG + i * STEP)))
            .map(utility -> Math.log(utility) / RevisitAim.FRESHNESS_POWER)
            .toArray();

    private FreshnessResponse() {}

    /** The changes per interval after the price has moved by a factor. Beyond the table its end pieces continue. */
    static double changesAfter(double changes, double factor) {
        double position = (Math.log(changes) - MIN_LOG) / STEP;
        int from = piece((int) position);
        double logPrice = LOG_PRICES[from] + (position - from) * rise(from) + Math.log(factor);
        int found = Arrays.binarySearch(LOG_PRICES, logPrice);
        int to = piece(found >= 0 ? found : -found - 2);
        return Math.exp(MIN_LOG + STEP * (to + (logPrice - LOG_PRICES[to]) / rise(to)));
    }

    private static int piece(int index) {
        return Math.max(0, Math.min(POINTS - 2, index));
    }

    private static double rise(int piece) {
        return LOG_PRICES[piece + 1] - LOG_PRICES[piece];
    }
}
