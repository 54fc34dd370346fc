package dev.perennial.internal.policy;

/**
 * A page as the budget sees it, rounded on logarithmic scales and packed into one number that is never 0.
 *
 * <p>A bin holds the interval that was planned and the price that it was planned at, and predicts it at others.
 * That is only roughly true, but pages are planned again at the price that results, so the error shrinks to nothing.
 *
 * @param interval in seconds
 * @param rate the changes a second that would give the page's expected freshness; 0 if it has no copy to keep fresh
 */
public record DemandBin(Kind kind, double interval, double price, double rate) {
    public enum Kind {
        /** Follows the shared price by {@link FreshnessResponse}. */
        CURVED,
        /** Follows the shared price in proportion. */
        PRICED,
        /** Follows its site's price, and the shared one only above that. */
        CAPPED,
        /** Follows no price. */
        FIXED
    }

    private static final double STEPS = 16;
    private static final double RATE_STEPS = 2;
    private static final int MIDDLE = 512;
    private static final int RATE_MIDDLE = 90;
    private static final double LN_2 = Math.log(2);

    public static DemandBin decode(int bin) {
        Kind kind = switch (bin & 3) {
            case 0 -> Kind.CURVED;
            case 1 -> Kind.PRICED;
            case 2 -> Kind.CAPPED;
            default -> Kind.FIXED;
        };
        int rate = (bin >> 2) & 127;
        return new DemandBin(
                kind,
                Math.exp((((bin >> 19) & 2047) - MIDDLE) / STEPS * LN_2),
                Math.exp((((bin >> 9) & 1023) - MIDDLE) / STEPS * LN_2),
                rate == 0 ? 0 : Math.exp((rate - RATE_MIDDLE) / RATE_STEPS * LN_2));
    }

    public int encode() {
        int kindCode = switch (kind) {
            case CURVED -> 0;
            case PRICED -> 1;
            case CAPPED -> 2;
            case FIXED -> 3;
        };
        return code(interval, STEPS, MIDDLE, 2047) << 19
                | code(price, STEPS, MIDDLE, 1023) << 9
                | (rate == 0 ? 0 : code(rate, RATE_STEPS, RATE_MIDDLE, 127)) << 2
                | kindCode;
    }

    /** A bin that stands for this one and others like it, which keeps a partition's Demand small. */
    public static int merged(int code) {
        DemandBin bin = decode(code);
        // Rounded up, so that a capped page is not taken to follow a shared price below its site's.
        double coarse = Math.scalb(1.0, Math.getExponent(bin.price * 0.99) + 1);
        double interval = bin.kind == Kind.CAPPED ? bin.interval : bin.unlimitedAt(coarse);
        return new DemandBin(bin.kind, interval, coarse, bin.rate).encode();
    }

    public double intervalAt(double shared, IntervalLimits limits) {
        return kind == Kind.FIXED ? interval : limits.clamp(unlimitedAt(shared));
    }

    private double unlimitedAt(double shared) {
        return switch (kind) {
            case CURVED -> FreshnessResponse.changesAfter(rate * interval, shared / price) / rate;
            case PRICED -> interval * shared / price;
            case CAPPED -> interval * Math.max(1, shared / price);
            case FIXED -> interval;
        };
    }

    private static int code(double value, double steps, int middle, int most) {
        return (int) Math.max(1, Math.min(most, Math.round(Math.log(value) / LN_2 * steps) + middle));
    }
}
