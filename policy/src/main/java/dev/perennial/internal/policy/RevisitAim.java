package dev.perennial.internal.policy;

import dev.perennial.internal.policy.estimate.RateDistribution;

/**
 * What the budget is spent on. Under each aim a page is due when the weighted utility of a visit reaches a threshold
 * that all pages share, so no fetch could be moved to a page where it would do more.
 */
public enum RevisitAim {
    /** The share of time that copies equal the live pages. */
    FRESHNESS,
    /** How long copies have been out of date. */
    AGE,
    /** The number of distinct versions captured. */
    VERSIONS,
    /** The share of the pages' text that is current. */
    LONGEVITY;

    /**
     * Finding a change has some utility of its own. Pure freshness gives up on a page that changes too fast, and would
     * never learn that it has slowed down.
     */
    private static final double EXPLORATION_BONUS = 0.04;

    static final double FRESHNESS_POWER = 1.5;

    private static final double HOUR = 3600;

    double utility(RateDistribution distribution, double seconds) {
        return switch (this) {
            case FRESHNESS, LONGEVITY ->
                distribution.utility(seconds) + EXPLORATION_BONUS * seconds * distribution.changed(seconds);
            case AGE -> distribution.ageUtility(seconds);
            // As odds, which keep the order of the pages and have no ceiling for a price to pass.
            case VERSIONS -> {
                double gain = distribution.versionUtility(seconds);
                yield gain / Math.max(1e-12, 1 - gain);
            }
        };
    }

    /**
     * The wait at which a visit reaches a threshold through the new pages that it finds. Each is a missing copy from
     * its creation on, so the utility is that of as many pages that change once.
     *
     * @param perSecond the new pages, times their weight
     */
    double intervalForYield(double perSecond, double threshold) {
        return switch (this) {
            case FRESHNESS, LONGEVITY -> Math.sqrt(2 * threshold / perSecond);
            case AGE -> Math.cbrt(3 * threshold / perSecond);
            case VERSIONS -> Math.sqrt(2 * threshold) / perSecond;
        };
    }

    /** The powers make intervals about proportional to the price under every aim. */
    double threshold(double price) {
        return switch (this) {
            case FRESHNESS, LONGEVITY -> HOUR * Math.pow(price, FRESHNESS_POWER);
            case AGE -> 4 * HOUR * HOUR * price * price * Math.sqrt(price);
            case VERSIONS -> 0.1 * price * price;
        };
    }
}
