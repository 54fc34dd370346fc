package dev.perennial.internal.policy.estimate;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/** Sorts a page into one of a few classes, such as weekly or monthly (Cho's thesis, chapter 6). */
public final class BayesianClasses {
    /** No class falls below this, so a page can change class. */
    private static final double FLOOR = 1e-4;

    private final double[] rates;

    public BayesianClasses(double... rates) {
        this.rates = rates.clone();
    }

    /** An empty list stands for equal probabilities. */
    public List<Float> update(List<Float> probabilities, VisitComparison comparison) {
        double[] weights = new double[rates.length];
        double total = 0;
        for (int k = 0; k < rates.length; k++) {
            double changed = PoissonModel.changed(rates[k] * comparison.gap());
            double prior = probabilities.size() == rates.length ? probabilities.get(k) : 1;
            weights[k] = prior * (comparison.changed() ? changed : 1 - changed) + Double.MIN_NORMAL;
            total += weights[k];
        }
        List<Float> updated = new ArrayList<>();
        for (double weight : weights) {
            updated.add((float) Math.max(FLOOR, weight / total));
        }
        return updated;
    }

    /** The rate of the most probable class, the first of equals. */
    public double rate(List<Float> probabilities) {
        return rates[probabilities.indexOf(Collections.max(probabilities))];
    }
}
