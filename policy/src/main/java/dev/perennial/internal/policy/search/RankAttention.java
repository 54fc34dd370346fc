package dev.perennial.internal.policy.search;

/** The attention that searchers pay to a result: its rank to the power of -3/2 (Pandey and Olston, 2005). */
public final class RankAttention {
    private static final int SHORT_RANGE = 8;

    private RankAttention() {}

    /** Ranks start at 1. */
    public static double at(double rank) {
        return 1 / (rank * Math.sqrt(rank));
    }

    /** Over a range of ranks, both included. The first few are added up and the rest is an integral. */
    static double sum(long first, long last) {
        double sum = 0;
        long rank = first;
        for (; rank <= last && rank <= SHORT_RANGE; rank++) {
            sum += at((double) rank);
        }
        return rank > last ? sum : sum + 2 * (1 / Math.sqrt(rank - 0.5) - 1 / Math.sqrt(last + 0.5));
    }
}
