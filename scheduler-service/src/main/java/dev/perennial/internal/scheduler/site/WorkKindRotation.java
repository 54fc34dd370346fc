package dev.perennial.internal.scheduler.site;

import dev.perennial.internal.policy.discovery.DiscoverySplit;
import dev.perennial.internal.proto.PageState;
import dev.perennial.internal.proto.Totals;

/**
 * Says which kind of work is next, so that new URLs get their share of the pages that are given out.
 *
 * <p>While sites wait for budget or connections, the share is kept across the partition, and a site with only one kind
 * of work is made up for by the others. Otherwise no site takes anything from another, and each keeps it for itself.
 */
public final class WorkKindRotation {
    /** The pages of one lease. Any share beyond that which a kind could not use has passed to the other for good. */
    private static final double MAX_DEFICIT = 64;

    private final PartitionTotals partitionTotals;
    private DiscoverySplit split = DiscoverySplit.EVEN;
    /** The pages by which new URLs are behind their share; negative when revisits are. */
    private double discoveryDeficit;

    private int revisitCount;
    private boolean contended;

    public WorkKindRotation(PartitionTotals partitionTotals) {
        this.partitionTotals = partitionTotals;
    }

    public void setSplit(DiscoverySplit split) {
        this.split = split;
        partitionTotals.setDiscoveryShare(split.onSite());
    }

    /** Told after each round of grants whether it left sites that were ready. */
    public void setContended(boolean contended) {
        this.contended = contended;
    }

    public WorkKind.Preference amongSites() {
        return new WorkKind.Preference(discoveryDeficit + split.inPartition() >= 0.5, revisitCount);
    }

    public WorkKind.Preference withinSite(LoadedSite site) {
        long pagesLeased = Integer.toUnsignedLong(site.pace().getTurn());
        boolean discovery = contended
                ? amongSites().discovery()
                : Math.floor((pagesLeased + 1) * split.onSite()) > Math.floor(pagesLeased * split.onSite());
        return new WorkKind.Preference(discovery, site.pace().getRevisitTurn());
    }

    /** Notes that a site was chosen for a kind of work. */
    void chosen(WorkKind kind) {
        revisitCount += kind == WorkKind.DISCOVERY ? 0 : 1;
    }

    /** Notes a page that is given out. */
    public void taken(LoadedSite site, PageState page) {
        boolean first = PartitionTotals.isUnfetched(page);
        site.pace()
                .setTurn(site.pace().getTurn() + 1)
                .setRevisitTurn(site.pace().getRevisitTurn() + (first ? 0 : 1));
        double balance = discoveryDeficit + split.inPartition() - (first ? 1 : 0);
        discoveryDeficit = bothKindsHaveWork() ? Math.max(-MAX_DEFICIT, Math.min(MAX_DEFICIT, balance)) : 0;
    }

    /** Whether the kind that is behind has work, but on no site that is ready. */
    public boolean isLaggingKindBlocked(SiteScheduler siteScheduler) {
        int ready = discoveryDeficit > 0
                ? siteScheduler.readyCount(WorkKind.DISCOVERY)
                : siteScheduler.readyCount(WorkKind.TIMELY) + siteScheduler.readyCount(WorkKind.LATE);
        return Math.abs(discoveryDeficit) >= 1 && ready == 0 && bothKindsHaveWork();
    }

    private boolean bothKindsHaveWork() {
        Totals.Builder totals = partitionTotals.totals();
        return totals.getUnfetched() > totals.getUnfetchedPostponed() && totals.getDue() > totals.getDuePostponed();
    }
}
