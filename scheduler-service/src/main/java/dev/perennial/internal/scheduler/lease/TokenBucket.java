package dev.perennial.internal.scheduler.lease;

/** Holds a partition to its share of the budget. */
public final class TokenBucket {
    // Enough to even out due times that come in clumps, and too little to show as a burst.
    private static final double BURST_SECONDS = 2;
    private static final double MIN_BURST = 8;
    // A robots.txt and a page, so that a crawl shows something at once however small its budget.
    private static final double INITIAL_TOKENS = 2;

    private double perSecond = Double.POSITIVE_INFINITY;
    private double tokens = INITIAL_TOKENS;
    private long filledAt;
    private double reserve;

    /** {@code rate} is infinite where there is no budget, and 0 when nothing more is to be fetched. */
    public void refill(double rate, long now) {
        if (Double.isFinite(perSecond) && now > filledAt) {
            tokens += perSecond * (now - filledAt) / 1000;
        }
        // What was spent while there was no budget is no debt to one that is set now.
        tokens =
                Double.isFinite(rate) && Double.isFinite(perSecond) ? Math.min(tokens, capacity(rate)) : INITIAL_TOKENS;
        perSecond = rate;
        filledAt = now;
    }

    /**
     * While asked to, keeps half of its capacity for work that is about to be ready. The rate of spending stays the
     * same.
     */
    public void keepReserve(boolean keep) {
        reserve = keep && Double.isFinite(perSecond) ? capacity(perSecond) / 2 : 0;
    }

    public int available() {
        if (perSecond == 0) {
            return 0;
        }
        return Double.isFinite(perSecond) ? (int) Math.max(0, tokens - reserve) : Integer.MAX_VALUE;
    }

    /** A negative number gives tokens back. */
    public void spend(int fetches) {
        tokens -= fetches;
    }

    /** When there will next be a token. */
    public long nextTokenAt() {
        return available() > 0
                ? filledAt
                : filledAt
                        + (long) Math.min(1e12, Math.ceil(Math.max(1e-3, 1 + reserve - tokens) / perSecond * 1000) + 1);
    }

    private static double capacity(double rate) {
        return Math.max(MIN_BURST, rate * BURST_SECONDS);
    }
}
