package dev.perennial.internal.policy.capture;

import dev.perennial.internal.proto.Hint;
import java.util.OptionalDouble;

/** Change rates from what a sitemap says, in changes a second. */
public final class SitemapRates {
    /** Hourly to yearly, in minutes. */
    private static final double[] PERIODS = {60, 1_440, 10_080, 43_200, 525_600};

    private static final double HALF_RISK = Math.log(1 / 0.95) / 2;
    /** Many sitemaps date every page at the moment of the request. */
    private static final double MIN_AGE_S = 3_600;

    private SitemapRates() {}

    /** From the changefreq, or else one change in the time since the lastmod. */
    public static OptionalDouble of(Hint hint, double slotSeconds, long now) {
        if (hint.getChangePeriodMs() > 0) {
            // The thesis takes the slot for the period of "always". At a second, that makes an hourly page change every
            // 40 seconds, and Selective gives up pages that it could have kept.
            double always = Math.max(1, slotSeconds / 60);
            return OptionalDouble.of(perMinute(hint.getChangePeriodMs() / 60_000.0, always) / 60);
        }
        return hint.getModifiedMs() > 0
                ? OptionalDouble.of(1 / Math.max(MIN_AGE_S, (now - hint.getModifiedMs()) / 1e3))
                : OptionalDouble.empty();
    }

    /** The middle of the rates at which a page outlasts its own period, and the next shorter one, 19 times in 20. */
    static double perMinute(double period, double slot) {
        double hourly = HALF_RISK * (1 / slot + 1 / PERIODS[0]);
        if (period < PERIODS[0] / 2) {
            // With a short slot, the thesis's rate for "always" would fall below the hourly one.
            return Math.max(1, 2 * hourly);
        }
        for (int i = 0; i < PERIODS.length; i++) {
            if (period < 2 * PERIODS[i]) {
                return i == 0 ? hourly : HALF_RISK * (1 / PERIODS[i - 1] + 1 / PERIODS[i]);
            }
        }
        return HALF_RISK / PERIODS[PERIODS.length - 1];
    }
}
