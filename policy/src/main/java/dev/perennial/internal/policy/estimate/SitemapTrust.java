package dev.perennial.internal.policy.estimate;

import dev.perennial.internal.proto.ChangeModel;
import dev.perennial.internal.proto.SiteModel;
import dev.perennial.internal.proto.Tally;
import dev.perennial.internal.proto.VisitEvidence;

/** How far a site's sitemaps and feeds have proved true about which pages changed. */
public final class SitemapTrust {
    /** The changes, found or expected, that a tally remembers. */
    private static final double MEMORY = 100;

    private static final double MIN_MISSED = 0.02;

    private SitemapTrust() {}

    /**
     * The chance that a page called changed has changed, beyond what its history would suggest anyway. What chance
     * could explain is subtracted, so a sitemap that stamps every page with the present ends at 0.
     */
    public static double trust(SiteModel site) {
        Tally claimed = site.getClaimed();
        double beyond = claimed.getFound() - claimed.getExpected() - Math.sqrt(claimed.getExpected());
        return Math.max(0, Math.min(1, (beyond + 1) / (claimed.getVisits() - claimed.getExpected() + 2)));
    }

    /** The share of a listed page's changes that come unannounced. */
    public static double missed(SiteModel site) {
        Tally unclaimed = site.getUnclaimed();
        return Math.max(MIN_MISSED, Math.min(1, (unclaimed.getFound() + 2) / (unclaimed.getExpected() + 2)));
    }

    public static void learn(SiteModel.Builder site, ChangeModel before, VisitEvidence visit) {
        if (before.getClaimedMs() != 0) {
            site.setClaimed(add(site.getClaimed(), visit));
        } else if (before.getListed()) {
            site.setUnclaimed(add(site.getUnclaimed(), visit));
        }
    }

    static Tally add(Tally tally, VisitEvidence visit) {
        double found = visit.getChanged() ? 1 : 0;
        double kept = 1 - Math.max(found, visit.getExpected()) / MEMORY;
        return Tally.newBuilder()
                .setVisits((float) (tally.getVisits() * kept + 1))
                .setFound((float) (tally.getFound() * kept + found))
                .setExpected((float) (tally.getExpected() * kept + visit.getExpected()))
                .build();
    }
}
