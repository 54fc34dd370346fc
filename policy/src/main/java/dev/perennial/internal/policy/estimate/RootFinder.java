package dev.perennial.internal.policy.estimate;

import java.util.function.DoubleUnaryOperator;

/** Inverts the rising, positive functions that revisit planning is made of. */
public final class RootFinder {
    private static final int MAX_STEPS = 60;
    private static final double MAX_STEP = 5;

    private RootFinder() {}

    /**
     * Finds where a function reaches a target, or the nearer limit if it does not between them. These functions are
     * close to powers, so secant steps between logarithms need about four tries; bisection guards them.
     *
     * @param tolerance the relative error allowed in the result
     */
    public static double solve(
            DoubleUnaryOperator rising, double target, double min, double max, double guess, double tolerance) {
        double floor = Math.log(min);
        double ceiling = Math.log(max);
        double below = Double.NEGATIVE_INFINITY;
        double above = Double.POSITIVE_INFINITY;
        double x = Math.max(floor, Math.min(ceiling, Math.log(guess)));
        double lastX = Double.NaN;
        double lastError = Double.NaN;
        for (int step = 0; step < MAX_STEPS; step++) {
            double error = Math.log(Math.max(rising.applyAsDouble(Math.exp(x)) / target, Double.MIN_NORMAL));
            if (error < 0 && x >= ceiling) {
                return max;
            } else if (error >= 0 && x <= floor) {
                return min;
            } else if (error < 0) {
                below = x;
            } else {
                above = x;
            }
            double slope = step == 0 ? 1.5 : Math.max(1e-9, (error - lastError) / (x - lastX));
            double next = x - Math.max(-MAX_STEP, Math.min(MAX_STEP, error / slope));
            boolean stalling = step > 6 && step % 2 == 1;
            if (Double.isFinite(above - below) && (next < below || next > above || stalling)) {
                next = (below + above) / 2;
            }
            if (error == 0 || (step > 0 && Math.abs(next - x) < tolerance)) {
                return Math.max(min, Math.min(max, Math.exp(next)));
            }
            lastX = x;
            lastError = error;
            x = Math.max(floor, Math.min(ceiling, next));
        }
        return Math.exp(x);
    }
}
