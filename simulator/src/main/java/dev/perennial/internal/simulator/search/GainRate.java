package dev.perennial.internal.simulator.search;

/** The paper's estimate for one page: the mean gain of its refreshes, each per unit of the time that it covered. */
final class GainRate {
    private double sum;
    private int refreshes;

    void add(double gain, double interval) {
        sum += gain / interval;
        refreshes++;
    }

    double mean() {
        return refreshes == 0 ? 0 : sum / refreshes;
    }

    double priority(double age) {
        return mean() * age;
    }
}
