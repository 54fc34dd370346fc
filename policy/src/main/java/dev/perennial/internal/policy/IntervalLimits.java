package dev.perennial.internal.policy;

import dev.perennial.internal.core.InputException;
import java.time.Duration;

/** The shortest and the longest learned interval, in seconds. */
public record IntervalLimits(double min, double max) {
    public static IntervalLimits of(IntervalConfig config) {
        Duration min = config.min();
        Duration max = config.max();
        if (min.compareTo(max) > 0) {
            throw new InputException("--min-interval is longer than --max-interval");
        }
        return new IntervalLimits(min.toMillis() / 1e3, max.toMillis() / 1e3);
    }

    double clamp(double seconds) {
        return Math.max(min, Math.min(max, seconds));
    }
}
