package dev.perennial.internal.policy.estimate;

/** A page taken to change at random at one of several rates, each with a probability. */
public final class RateDistribution {
    private final double[] rates;
    private final double[] probabilities;
    private final double factor;

    RateDistribution(double[] rates, double[] probabilities, double factor) {
        this.rates = rates;
        this.probabilities = probabilities;
        this.factor = factor;
    }

    /** Certainty of one rate, in changes a second. */
    public static RateDistribution of(double rate) {
        return new RateDistribution(new double[] {rate}, new double[] {1}, 1);
    }

    /** The same distribution for a page that changes so many times as fast. */
    public RateDistribution times(double speed) {
        return new RateDistribution(rates, probabilities, factor * speed);
    }

    /** The chance of at least one change within so long of a visit. */
    public double changed(double seconds) {
        double sum = 0;
        for (int k = 0; k < rates.length; k++) {
            sum += probabilities[k] * PoissonModel.changed(rates[k] * factor * seconds);
        }
        return sum;
    }

    /** The integral of {@link #changed}: the time spent stale, which is also the copy's expected age. */
    public double staleTime(double seconds) {
        double sum = 0;
        for (int k = 0; k < rates.length; k++) {
            sum += probabilities[k] * PoissonModel.staleness(rates[k] * factor * seconds);
        }
        return sum * seconds;
    }

    /** Olston and Pandey's utility of a visit. Visiting whenever it reaches one threshold maximises freshness. */
    public double utility(double seconds) {
        double sum = 0;
        for (int k = 0; k < rates.length; k++) {
            sum += probabilities[k] * PoissonModel.freshnessGain(rates[k] * factor * seconds) / rates[k];
        }
        return sum / factor;
    }

    /** The counterpart of {@link #utility} for age, in seconds squared. */
    public double ageUtility(double seconds) {
        double sum = 0;
        for (int k = 0; k < rates.length; k++) {
            double rate = rates[k] * factor;
            sum += probabilities[k] * PoissonModel.ageGain(rate * seconds) / (rate * rate);
        }
        return sum;
    }

    /** The versions that one more visit would add to those captured: the chance of two changes or more. */
    public double versionUtility(double seconds) {
        double sum = 0;
        for (int k = 0; k < rates.length; k++) {
            sum += probabilities[k] * PoissonModel.freshnessGain(rates[k] * factor * seconds);
        }
        return sum;
    }

    /** The geometric mean of the rates, in changes a second. */
    public double typicalRate() {
        double sum = 0;
        for (int k = 0; k < rates.length; k++) {
            sum += probabilities[k] * Math.log(rates[k]);
        }
        return Math.exp(sum) * factor;
    }
}
