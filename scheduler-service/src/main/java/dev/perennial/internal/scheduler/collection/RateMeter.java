package dev.perennial.internal.scheduler.collection;

/** Events a second, with the weight of an event halving every few seconds. */
public final class RateMeter {
    private static final double TIME_CONSTANT_MS = 5_000;

    private final long startedAt;
    private double weight;
    private long weighedAt;

    public RateMeter(long now) {
        startedAt = now;
        weighedAt = now;
    }

    public void mark(long now) {
        weight = weightAt(now) + 1;
        weighedAt = now;
    }

    public double perSecond(long now) {
        // Early on the window is not yet full.
        double window = -TIME_CONSTANT_MS * Math.expm1(-Math.max(1_000, now - startedAt) / TIME_CONSTANT_MS);
        return weightAt(now) * 1000 / window;
    }

    private double weightAt(long now) {
        return weight * Math.exp(-Math.max(0, now - weighedAt) / TIME_CONSTANT_MS);
    }
}
