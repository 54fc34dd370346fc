package dev.perennial.internal.policy.estimate;

/** A page that changes at random, as functions of r, the mean number of changes between two visits (Cho, 2001). */
public final class PoissonModel {
    /** Below this the closed forms lose their digits to cancellation, and above the next e^-r no longer counts. */
    private static final double SMALL = 0.01;

    private static final double LARGE = 30;

    private PoissonModel() {}

    /** The chance of at least one change. */
    public static double changed(double r) {
        if (r < SMALL) {
            return r * (1 - r * (0.5 - r * (1.0 / 6 - r / 24)));
        }
        return r > LARGE ? 1 : 1 - Math.exp(-r);
    }

    /** The share of time that the copy is out of date, with evenly spaced visits. */
    public static double staleness(double r) {
        return r < SMALL ? r * (0.5 - r * (1.0 / 6 - r / 24)) : 1 - changed(r) / r;
    }

    /** The inverse of {@link #staleness}, to within 2%. */
    public static double changesFor(double staleness) {
        double stale = Math.max(1e-12, Math.min(0.9999, staleness));
        return stale * (2 - stale * (2 + stale) / 3) / (1 - stale);
    }

    public static double freshness(double r) {
        return 1 - staleness(r);
    }

    /** The mean age of the copy, in intervals. */
    public static double age(double r) {
        return r < SMALL ? r * (1.0 / 6 - r * (1.0 / 24 - r / 120)) : 0.5 - staleness(r) / r;
    }

    /** 1 - (1 + r)e^-r: the rate times the freshness that one more visit per unit of time would add. */
    public static double freshnessGain(double r) {
        if (r < SMALL) {
            return r * r * (0.5 - r * (1.0 / 3 - r / 8));
        }
        return r > LARGE ? 1 : 1 - (1 + r) * Math.exp(-r);
    }

    /** The squared rate times the age that one more visit per unit of time would remove. */
    public static double ageGain(double r) {
        return r < SMALL ? r * r * r * (1.0 / 3 - r * (0.125 - r / 30)) : r * r / 2 - freshnessGain(r);
    }
}
