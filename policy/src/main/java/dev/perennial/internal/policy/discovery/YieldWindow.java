package dev.perennial.internal.policy.discovery;

/**
 * OD-WIN (Dasgupta et al., 2007): a mean of past yields in which each counts less by a factor for every step since.
 *
 * @param sum of the yields
 * @param weight of the recrawls, or the seconds, that they came from
 */
public record YieldWindow(double sum, double weight) {
    public static final YieldWindow EMPTY = new YieldWindow(0, 0);
    /** The paper's α. */
    public static final double DECAY = 0.8;

    public YieldWindow aged(double decay, double steps) {
        double factor = Math.pow(decay, steps);
        return new YieldWindow(sum * factor, weight * factor);
    }

    public YieldWindow plus(double found, double exposure) {
        return new YieldWindow(sum + found, weight + exposure);
    }

    public double mean() {
        return weight == 0 ? 0 : sum / weight;
    }
}
