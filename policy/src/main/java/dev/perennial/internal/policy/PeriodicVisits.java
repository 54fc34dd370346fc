package dev.perennial.internal.policy;

import dev.perennial.internal.policy.VisitTiming.Cause;
import dev.perennial.internal.policy.estimate.ChangePeriod;
import dev.perennial.internal.policy.estimate.RateDistribution;
import dev.perennial.internal.proto.PageState;
import java.util.Optional;

/** Visits that follow a page's {@link ChangePeriod}: one after every so many of its periods. Times are in seconds. */
record PeriodicVisits(double interval, double delay, double staleness, Cause cause) {
    /** Such a visit loses its utility within minutes of waiting in a queue. */
    static final int URGENCY = 3;

    private static final int MAX_PERIODS = 12;

    /** Visits on time always find a change, even after the phase has moved. So a few come early. */
    private static final double EARLY_CHECKS = 0.05;

    /**
     * Empty if the page does not change periodically, or is visited too rarely for it to matter.
     *
     * @param plain the interval that it would have if it changed at random
     */
    static Optional<PeriodicVisits> plan(
            PageState page,
            RateDistribution distribution,
            double plain,
            RevisitAim aim,
            double threshold,
            IntervalLimits limits) {
        Optional<ChangePeriod> foundPeriod = ChangePeriod.of(page.getModel());
        if (foundPeriod.isEmpty()) {
            return Optional.empty();
        }
        double period = foundPeriod.get().period();
        double stalePeriods = 0;
        for (int periods = 1; periods <= MAX_PERIODS && periods * period <= limits.max(); periods++) {
            double changed = distribution.changed(periods * period);
            // The same utility as for any page, with changes that come only at the start of a period.
            double utility = period * ((periods - ChangePeriod.WINDOW) * changed - stalePeriods);
            boolean due = (aim == RevisitAim.FRESHNESS && utility >= threshold) || (periods + 0.5) * period >= plain;
            if (due && periods * period >= limits.min()) {
                double staleness = (stalePeriods + changed * ChangePeriod.WINDOW) / periods;
                return Optional.of(timed(page, foundPeriod.get(), periods, staleness));
            }
            stalePeriods += changed;
        }
        return Optional.empty();
    }

    private static PeriodicVisits timed(PageState page, ChangePeriod changePeriod, int periods, double staleness) {
        double period = changePeriod.period();
        double until = changePeriod.untilWindowEnds(page.getObservedMs() / 1e3);
        double chance = DeterministicJitter.of(page.getUrl(), page.getObservedMs()) / EARLY_CHECKS;
        if (chance < 1 && until > 0.6 * period) {
            double early = period * ChangePeriod.WINDOW * (0.6 + 1.5 * chance);
            return new PeriodicVisits(periods * period, until - early, staleness, Cause.RHYTHM_CHECK);
        }
        return new PeriodicVisits(periods * period, until + (periods - 1) * period, staleness, Cause.RHYTHM);
    }
}
