package dev.perennial.internal.policy.estimate;

import java.util.OptionalDouble;

/**
 * What a visit showed beside the one before.
 *
 * @param gap the seconds between them, above 0
 * @param sinceModified the seconds since a credible Last-Modified
 */
public record VisitComparison(double gap, boolean changed, OptionalDouble sinceModified) {
    public static VisitComparison of(double gap, boolean changed) {
        return new VisitComparison(gap, changed, OptionalDouble.empty());
    }

    /** A busy stretch of time counts as a longer one at the page's usual rate. */
    public VisitComparison stretched(double activity) {
        return new VisitComparison(
                gap * activity,
                changed,
                sinceModified.isEmpty() ? sinceModified : OptionalDouble.of(sinceModified.getAsDouble() * activity));
    }
}
