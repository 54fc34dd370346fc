package dev.perennial.internal.scheduler.site;

import com.google.common.collect.Sets;
import dev.perennial.internal.core.collection.CrawlCollection;
import dev.perennial.internal.core.collection.Memberships;
import dev.perennial.internal.policy.CollectionPolicy;
import dev.perennial.internal.policy.budget.DemandCounter;
import dev.perennial.internal.policy.discovery.DiscoverySplit;
import dev.perennial.internal.proto.Demand;
import dev.perennial.internal.proto.Failures;
import dev.perennial.internal.proto.OriginStateOrBuilder;
import dev.perennial.internal.proto.PageState;
import dev.perennial.internal.proto.PartitionState;
import dev.perennial.internal.proto.SiteCounts;
import dev.perennial.internal.proto.SiteShare;
import dev.perennial.internal.proto.Totals;
import dev.perennial.internal.scheduler.collection.CollectionTotals;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The running totals of a partition, kept by differences so that nothing is ever recounted. Every page record is added
 * once when it is made and removed once when it is dropped.
 */
public final class PartitionTotals {
    private static final Logger LOG = LoggerFactory.getLogger(PartitionTotals.class);
    private static final int FAILURES_TO_POSTPONE = 4;
    private static final long PAUSE_TO_POSTPONE_MS = Duration.ofMinutes(10).toMillis();
    // The gap between the two keeps a site that is held at its limit from switching back and forth.
    private static final double OVERLOAD_BEGINS = 1.0;
    private static final double OVERLOAD_ENDS = 0.7;

    private final CollectionPolicy policy;
    private final PolitenessTimer politeness;
    private final CollectionTotals byCollection;
    private final Totals.Builder totals;
    private final DemandCounter demand;
    private long supersededRecords;
    private double discoveryShare = DiscoverySplit.EVEN.onSite();

    public PartitionTotals(
            PartitionState state, CollectionPolicy policy, PolitenessTimer politeness, CollectionTotals byCollection) {
        this.byCollection = byCollection;
        this.policy = policy;
        this.politeness = politeness;
        totals = state.getTotals().toBuilder();
        demand = DemandCounter.from(state.getDemand());
        supersededRecords = state.getVoidRecords();
    }

    public static boolean isUnfetched(PageState page) {
        return page.getIntervalMs() == 0;
    }

    public void add(LoadedSite site, PageState page) {
        countForCollections(page, 1);
        count(site, page, 1);
        moveBin(site, 0, binOf(page));
    }

    public void replace(LoadedSite site, PageState before, PageState after) {
        if (byCollection.isCounting() && !countsAlike(before, after)) {
            countForCollections(before, -1);
            countForCollections(after, 1);
        }
        if (before.getIntervalMs() != after.getIntervalMs() || before.getUncounted() != after.getUncounted()) {
            count(site, before, -1);
            count(site, after, 1);
        }
        moveBin(site, binOf(before), binOf(after));
    }

    public void remove(LoadedSite site, PageState page) {
        countForCollections(page, -1);
        if (site.predatesRemoval(page)) {
            countInterval(totals, page, -1);
            demand.move(binOf(page), 0);
        } else {
            count(site, page, -1);
            moveBin(site, binOf(page), 0);
        }
    }

    /** Counts URLs that enter or leave a site's priority queue as pages that await a first fetch. */
    public void countWaiting(LoadedSite site, long urls) {
        site.counts()
                .setRecords(site.counts().getRecords() + urls)
                .setUnfetched(site.counts().getUnfetched() + urls);
    }

    public void countSuperseded(long records) {
        supersededRecords += records;
    }

    public long supersededRecords() {
        return supersededRecords;
    }

    /** Changes the counters of the partition and of these collections alike. */
    public void count(List<Integer> collections, Consumer<Totals.Builder> change) {
        change.accept(totals);
        collections.forEach(id -> byCollection.update(id, counts -> change.accept(counts.totals())));
    }

    public void refuse(@Nullable LoadedSite site, int collection, String reason, long links) {
        count(List.of(collection), counts -> counts.putRefused(reason, counts.getRefusedOrDefault(reason, 0) + links));
        if (site != null) {
            site.counts().putRefused(reason, site.counts().getRefusedOrDefault(reason, 0) + links);
        }
    }

    /** For the counters that only rise. */
    public Totals.Builder totals() {
        return totals;
    }

    public Demand demand() {
        return demand.toProto();
    }

    void setDiscoveryShare(double share) {
        discoveryShare = share;
    }

    /**
     * The revisits a second that politeness leaves a site. Only a backlog that is large for the site counts for more than
     * half, or its price would leap with every link found.
     */
    public double revisitCapacity(LoadedSite site) {
        double backlog = (double) site.counts().getUnfetched() / Math.max(1, site.pages());
        double taken = backlog == 0 ? 0 : Math.min(Math.min(discoveryShare, 0.95), Math.max(0.5, backlog));
        return politeness.capacity(site) * (1 - taken);
    }

    /** Brings the totals up to date with a site that has changed. */
    public void update(LoadedSite site, long now) {
        SiteShare before = site.state().getShare();
        SiteShare after = shareOf(site, now);
        site.state().setShare(after);
        if (byCollection.isCounting()) {
            updateCollections(before, after);
        }
        totals.setRequested(totals.getRequested() + after.getRequested() - before.getRequested());
        totals.setSites(totals.getSites() + Long.signum(after.getPages()) - Long.signum(before.getPages()))
                .setPages(totals.getPages() + after.getPages() - before.getPages())
                .setUnfetched(totals.getUnfetched() + after.getUnfetched() - before.getUnfetched())
                .setUnfetchedPostponed(
                        totals.getUnfetchedPostponed() + after.getUnfetchedPostponed() - before.getUnfetchedPostponed())
                .setDue(totals.getDue() + after.getDue() - before.getDue())
                .setHeld(totals.getHeld() + after.getHeld() - before.getHeld())
                .setAliases(totals.getAliases() + after.getAliases() - before.getAliases())
                .setDuePostponed(totals.getDuePostponed() + after.getDuePostponed() - before.getDuePostponed())
                .setLoad(moved(totals.getLoad(), before.getLoad(), after.getLoad()))
                .setConnectionsNeeded(moved(
                        totals.getConnectionsNeeded(), before.getConnectionsNeeded(), after.getConnectionsNeeded()))
                .setDiscoveryCapacity(moved(
                        totals.getDiscoveryCapacity(), before.getDiscoveryCapacity(), after.getDiscoveryCapacity()));
        if (after.getOverloaded() != before.getOverloaded()) {
            totals.setOverloadedSites(totals.getOverloadedSites() + (after.getOverloaded() ? 1 : -1));
            LOG.debug("{} is {} overloaded", site.host(), after.getOverloaded() ? "now" : "no longer");
        }
    }

    public boolean hasUnsavedCollections() {
        return byCollection.hasChanges();
    }

    /** Must come before the effects are taken for a checkpoint. */
    public void saveCollections() {
        byCollection.save(totals.getDiscoveryCapacity());
    }

    public void saveTo(PartitionState.Builder state) {
        state.setTotals(totals).setDemand(demand()).setVoidRecords(supersededRecords);
    }

    private SiteShare shareOf(LoadedSite site, long now) {
        double load = site.counts().getLoad();
        double capacity = politeness.capacity(site);
        long unfetched = site.counts().getUnfetched();
        boolean stalled = isStalled(site, now);
        long postponed = stalled ? unfetched : Math.min(unfetched, awaitingFailedRobots(site) + inFailingParts(site));
        double threshold = site.state().getShare().getOverloaded() ? OVERLOAD_ENDS : OVERLOAD_BEGINS;
        return SiteShare.newBuilder()
                .setPages(site.pages())
                .putAllCollectionPages(site.state().getCollectionPagesMap())
                .setRequested(stalled ? 0 : site.size(SiteQueue.REQUESTED))
                .setUnfetched(unfetched)
                .setUnfetchedPostponed(postponed)
                .setDue(site.dueRevisits())
                .setHeld(site.state().getRulesOrBuilder().getHeld())
                .setAliases(site.state().getRulesOrBuilder().getAliases())
                .setDuePostponed(stalled ? site.dueRevisits() : 0)
                .setLoad(load)
                .setConnectionsNeeded(
                        load == 0 ? 0 : Math.min(1, politeness.downloadMs(site) / politeness.spacing(site)))
                .setOverloaded(load > threshold * capacity)
                .setDiscoveryCapacity(unfetched > postponed ? Math.max(capacity * discoveryShare, capacity - load) : 0)
                .build();
    }

    private boolean isStalled(LoadedSite site, long now) {
        return site.state().getPaused()
                || site.pace().getTroubles() >= FAILURES_TO_POSTPONE
                || politeness.notBefore(site) - now > PAUSE_TO_POSTPONE_MS
                || site.state().getOriginsOrBuilderList().stream().allMatch(PartitionTotals::keepsFailing);
    }

    private static long awaitingFailedRobots(LoadedSite site) {
        return IntStream.range(0, site.state().getOriginsCount())
                .filter(origin -> keepsFailing(site.state().getOriginsOrBuilder(origin)))
                .mapToLong(origin -> site.size(SiteQueue.awaitingRobots(origin)))
                .sum();
    }

    private static long inFailingParts(LoadedSite site) {
        List<Failures.Part> parts = FailingParts.of(site);
        long pages = 0;
        for (int i = 0; i < parts.size(); i++) {
            pages += parts.get(i).getFailures() >= FAILURES_TO_POSTPONE ? site.size(SiteQueue.failing(i)) : 0;
        }
        return pages;
    }

    private static boolean keepsFailing(OriginStateOrBuilder origin) {
        return origin.getFailures() >= FAILURES_TO_POSTPONE;
    }

    private void count(LoadedSite site, PageState page, int sign) {
        SiteCounts.Builder counts = site.counts();
        counts.setRecords(counts.getRecords() + sign);
        if (isUnfetched(page)) {
            counts.setUnfetched(counts.getUnfetched() + sign);
        } else if (!page.getUncounted()) {
            counts.setLoad(moved(counts.getLoad(), 0, sign * 1000.0 / page.getIntervalMs()));
        }
        countInterval(totals, page, sign);
    }

    private static boolean countsAlike(PageState one, PageState other) {
        return one.getIntervalMs() == other.getIntervalMs()
                && binOf(one) == binOf(other)
                && one.getPlannedFor() == other.getPlannedFor()
                && Memberships.idsOf(one).equals(Memberships.idsOf(other));
    }

    /** A page awaits its first fetch in all of its collections, and its revisits count for the one that planned them. */
    private void countForCollections(PageState page, int sign) {
        if (!byCollection.isCounting()) {
            return;
        }
        if (isUnfetched(page)) {
            Memberships.idsOf(page)
                    .forEach(id -> byCollection.update(
                            id,
                            counts -> counts.totals()
                                    .setUnfetched(Math.max(0, counts.totals().getUnfetched() + sign))));
        } else if (!page.getUncounted()) {
            byCollection.update(page.getPlannedFor(), counts -> {
                counts.totals().setLoad(moved(counts.totals().getLoad(), 0, sign * 1000.0 / page.getIntervalMs()));
                countInterval(counts.totals(), page, sign);
                counts.demand().move(sign < 0 ? binOf(page) : 0, sign < 0 ? 0 : binOf(page));
            });
        }
    }

    private void updateCollections(SiteShare before, SiteShare after) {
        Map<Integer, Long> former = pagesByCollection(before);
        Map<Integer, Long> current = pagesByCollection(after);
        for (int id : Sets.union(former.keySet(), current.keySet())) {
            long was = former.getOrDefault(id, 0L);
            long is = current.getOrDefault(id, 0L);
            if (was != is) {
                byCollection.update(
                        id,
                        counts -> counts.totals()
                                .setPages(counts.totals().getPages() + is - was)
                                .setSites(counts.totals().getSites() + Long.signum(is) - Long.signum(was)));
            }
        }
    }

    private static Map<Integer, Long> pagesByCollection(SiteShare share) {
        return share.getCollectionPagesCount() == 0
                ? Map.of(CrawlCollection.DEFAULT_ID, share.getPages())
                : share.getCollectionPagesMap();
    }

    private static void countInterval(Totals.Builder totals, PageState page, int sign) {
        if (isUnfetched(page) || page.getUncounted()) {
            return;
        }
        int octave = 63 - Long.numberOfLeadingZeros(Math.max(1, page.getIntervalMs() / 1000));
        long pages = totals.getIntervalsOrDefault(octave, 0) + sign;
        if (pages <= 0) {
            totals.removeIntervals(octave);
        } else {
            totals.putIntervals(octave, pages);
        }
    }

    private static int binOf(PageState page) {
        return page.getUncounted() ? 0 : page.getDemandBin();
    }

    private void moveBin(LoadedSite site, int from, int to) {
        if (from != to) {
            demand.move(from, to);
            site.setModel(policy.ofSites().recount(site.model(), from, to));
        }
    }

    /** Rounding must not leave a remainder when everything has been taken away. */
    private static double moved(double sum, double before, double after) {
        double result = sum + (after - before);
        return result < 1e-11 ? 0 : result;
    }
}
