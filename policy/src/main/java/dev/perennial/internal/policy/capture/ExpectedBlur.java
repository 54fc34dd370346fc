package dev.perennial.internal.policy.capture;

/**
 * How many changes lie between what a capture holds and the moment that a reader asks for, which may be any in an
 * interval. Times and rates may be in any one unit.
 */
public record ExpectedBlur(double from, double to) {
    /** For a page that changes at random and was fetched once. */
    public double expected(double rate, double time) {
        if (time < from || time > to) {
            return rate * Math.abs(time - (from + to) / 2);
        }
        return expected(rate, time, time);
    }

    /** For one fetched twice within the interval, of which the reader gets the nearer version. */
    public double expected(double rate, double visit, double revisit) {
        double before = visit - from;
        double between = revisit - visit;
        double after = to - revisit;
        return rate * share(before * before / 2 + between * between / 4 + after * after / 2);
    }

    /** From the moments of a page's changes. For a single visit, give its time twice. */
    public double actual(double[] changes, double visit, double revisit) {
        double sum = 0;
        for (double change : changes) {
            if (change >= from && change <= to) {
                sum += change <= visit
                        ? change - from
                        : change <= revisit ? Math.abs(change - (visit + revisit) / 2) : to - change;
            }
        }
        return share(sum);
    }

    private double share(double time) {
        return to > from ? time / (to - from) : 0;
    }
}
