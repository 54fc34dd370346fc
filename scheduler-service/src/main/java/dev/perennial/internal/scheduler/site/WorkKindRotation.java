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
    /** A lease's worth. What a kind could not use beyond that has passed to the other for good. */
    private static final double MOST_OWED = 64;

    private final PartitionTotals partitionTotals;
    private DiscoverySplit split = DiscoverySplit.EVEN;
    /** The pages by which new URLs are behind their share; negative when revisits are. */
    private double owed;

    private int revisitTurn;
    private boolean contended;

    public WorkKindRotation(PartitionTotals partitionTotals) {
        this.partitionTotals = partitionTotals;
    }

    public void steer(DiscoverySplit split) {
        this.split = split;
        partitionTotals.setDiscoveryShare(split.onSite());
    }

    /** Told after each round of grants whether it left sites that were ready. */
    public void setContended(boolean contended) {
        this.contended = contended;
    }

    public WorkKind.Turn amongSites() {
        return new WorkKind.Turn(owed + split.inPartition() >= 0.5, revisitTurn);
    }

    public WorkKind.Turn on(LoadedSite site) {
        long turn = Integer.toUnsignedLong(site.pace().getTurn());
        boolean discovery = contended
                ? amongSites().discovery()
                : Math.floor((turn + 1) * split.onSite()) > Math.floor(turn * split.onSite());
        return new WorkKind.Turn(discovery, site.pace().getRevisitTurn());
    }

    /** Notes that a site was chosen for a kind of work. */
    void chosen(WorkKind kind) {
        revisitTurn += kind == WorkKind.DISCOVERY ? 0 : 1;
    }

    /** Notes a page that is given out. */
    public void taken(LoadedSite site, PageState page) {
        boolean first = PartitionTotals.isUnfetched(page);
        site.pace()
                .setTurn(site.pace().getTurn() + 1)
                .setRevisitTurn(site.pace().getRevisitTurn() + (first ? 0 : 1));
        double balance = owed + split.inPartition() - (first ? 1 : 0);
        owed = bothWait() ? Math.max(-MOST_OWED, Math.min(MOST_OWED, balance)) : 0;
    }

    /** Whether the kind that is behind has work, but on no site that is ready. */
    public boolean isAwaited(SiteScheduler siteScheduler) {
        int ready = owed > 0
                ? siteScheduler.readyCount(WorkKind.DISCOVERY)
                : siteScheduler.readyCount(WorkKind.TIMELY) + siteScheduler.readyCount(WorkKind.LATE);
        return Math.abs(owed) >= 1 && ready == 0 && bothWait();
    }

    private boolean bothWait() {
        Totals.Builder totals = partitionTotals.totals();
        return totals.getUnfetched() > totals.getUnfetchedPostponed() && totals.getDue() > totals.getDuePostponed();
    }
}
