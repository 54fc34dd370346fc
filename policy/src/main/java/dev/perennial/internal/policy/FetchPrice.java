package dev.perennial.internal.policy;

/**
 * What a fetch costs, on a scale where twice the price makes intervals about twice as long.
 *
 * @param value above 0, or 0 when there is no budget
 */
public record FetchPrice(double value) implements CollectionPrices {
    /** Without a budget. Pages are priced at 1, and those that are new or change fast are visited sooner than that. */
    public static final FetchPrice DEFAULT = new FetchPrice(0);

    public static final double MIN = 0x1p-28;
    public static final double MAX = 0x1p28;

    private static final double REPLAN_RATIO = 1.5;

    /** The same for every collection. */
    @Override
    public FetchPrice priceOf(int collection) {
        return this;
    }

    /** Whether pages that were planned at the other price should all be planned again. */
    public boolean isFarFrom(FetchPrice other) {
        return budgeted() != other.budgeted()
                || Math.max(level() / other.level(), other.level() / level()) >= REPLAN_RATIO;
    }

    boolean budgeted() {
        return value > 0;
    }

    double level() {
        return budgeted() ? value : 1;
    }
}
