package dev.perennial.internal.policy;

import dev.perennial.internal.proto.SiteModel;

/**
 * A site's own price (Souza, 2010). It is solved from what the pages would ask for at any price. Nudging it by the
 * present load would overshoot, since that load follows only as fast as pages come round to be planned.
 */
final class SitePriceSolver {
    /** Fixed intervals never take all of a site from its other pages. */
    private static final double MIN_PRICED_SHARE = 0.1;

    private SitePriceSolver() {}

    static SiteModel recount(SiteModel site, int oldBin, int newBin) {
        SiteModel.Builder next = site.toBuilder();
        count(next, oldBin, -1);
        count(next, newBin, 1);
        return next.build();
    }

    static SiteModel constrain(SiteModel site, double load, double capacity, FetchPrice shared) {
        if (capacity <= 0 || (site.getPrice() == 0 && load <= capacity)) {
            return site;
        }
        double pricedCapacity = Math.max(capacity - site.getFixedLoad(), MIN_PRICED_SHARE * capacity);
        double price = Math.min(FetchPrice.MAX, site.getPricedLoad() / pricedCapacity);
        return site.toBuilder().setPrice(price > shared.level() ? price : 0).build();
    }

    private static void count(SiteModel.Builder site, int code, int sign) {
        if (code == 0) {
            return;
        }
        DemandBin bin = DemandBin.decode(code);
        if (bin.kind() == DemandBin.Kind.FIXED) {
            site.setFixedLoad(Math.max(0, site.getFixedLoad() + sign / bin.interval()));
        } else {
            site.setPricedLoad(Math.max(0, site.getPricedLoad() + sign * bin.price() / bin.interval()));
        }
    }
}
