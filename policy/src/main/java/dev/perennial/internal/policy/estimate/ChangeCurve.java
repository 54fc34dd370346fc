package dev.perennial.internal.policy.estimate;

/** How far a page is expected to have drifted from our copy, some seconds after a visit. It never falls. */
public interface ChangeCurve {
    /** The chance of at least one change; for fragments, the share of them that differ. */
    double changed(double seconds);

    /** The integral of {@link #changed}: the time spent stale, which is also the copy's expected age. */
    double staleTime(double seconds);

    /** Olston and Pandey's utility of a visit. Visiting whenever it reaches one threshold maximises freshness. */
    default double utility(double seconds) {
        return seconds * changed(seconds) - staleTime(seconds);
    }
}
