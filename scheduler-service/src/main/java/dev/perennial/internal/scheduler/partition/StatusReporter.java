package dev.perennial.internal.scheduler.partition;

import com.google.protobuf.ByteString;
import dev.perennial.internal.core.collection.Memberships;
import dev.perennial.internal.core.collection.PerCollection;
import dev.perennial.internal.policy.budget.PricingConfig;
import dev.perennial.internal.proto.PageState;
import dev.perennial.internal.proto.PartitionStatus;
import dev.perennial.internal.proto.Totals;
import dev.perennial.internal.proto.VisitStatus;
import dev.perennial.internal.proto.Waiting;
import dev.perennial.internal.scheduler.checkpoint.CheckpointLog;
import dev.perennial.internal.scheduler.checkpoint.PendingEffects;
import dev.perennial.internal.scheduler.collection.CollectionTotals;
import dev.perennial.internal.scheduler.collection.PartitionCollections;
import dev.perennial.internal.scheduler.collection.RateMeter;
import dev.perennial.internal.scheduler.lease.CollectionBudgets;
import dev.perennial.internal.scheduler.lease.TokenBucket;
import dev.perennial.internal.scheduler.page.InFlightPages;
import dev.perennial.internal.scheduler.site.LoadedSite;
import dev.perennial.internal.scheduler.site.PartitionTotals;
import dev.perennial.internal.scheduler.site.ReadyTimes;
import dev.perennial.internal.scheduler.site.SiteScheduler;
import dev.perennial.internal.scheduler.site.SiteStatusFactory;
import dev.perennial.internal.store.RowKey;
import dev.perennial.internal.store.views.SiteDirectory;
import dev.perennial.internal.store.views.StatusRows;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import java.util.function.BooleanSupplier;

/** Writes the rows that show a partition and its sites to the operator and to the pricing. They show committed state only. */
final class StatusReporter {
    private static final long MIN_GAP_MS = 200;
    private static final long HEARTBEAT_MS = 4_000;
    private static final long SITE_GAP_MS = 2_000;
    private static final long NO_FETCHERS_MS = 60_000;

    private final PendingEffects effects;
    private final SiteStatusFactory siteStatuses;
    private final PartitionTotals partitionTotals;
    private final SiteScheduler siteScheduler;
    private final InFlightPages inFlightPages;
    private final TokenBucket budget;
    private final BooleanSupplier growing;
    private final CheckpointLog checkpointLog;
    private final PartitionCollections collections;
    private final CollectionTotals collectionTotals;
    private final CollectionBudgets collectionBudgets;
    private final PerCollection<PricingConfig> pricing = new PerCollection<>(PricingConfig::from);
    private final RateMeter fetches;
    private final RateMeter firstFetches;
    private final Set<LoadedSite> unreported = new LinkedHashSet<>();
    private boolean stale = true;
    private long reportedAt;
    private long sitesReportedAt;
    private long expiredAt;

    StatusReporter(
            PendingEffects effects,
            SiteStatusFactory siteStatuses,
            PartitionTotals partitionTotals,
            SiteScheduler siteScheduler,
            InFlightPages inFlightPages,
            TokenBucket budget,
            BooleanSupplier growing,
            CheckpointLog checkpointLog,
            PartitionCollections collections,
            CollectionTotals collectionTotals,
            CollectionBudgets collectionBudgets,
            long now) {
        this.collections = collections;
        this.collectionTotals = collectionTotals;
        this.collectionBudgets = collectionBudgets;
        this.effects = effects;
        this.siteStatuses = siteStatuses;
        this.partitionTotals = partitionTotals;
        this.siteScheduler = siteScheduler;
        this.inFlightPages = inFlightPages;
        this.budget = budget;
        this.growing = growing;
        this.checkpointLog = checkpointLog;
        fetches = new RateMeter(now);
        firstFetches = new RateMeter(now);
    }

    void visited(PageState before, VisitStatus status, long now) {
        expiredAt = 0;
        if (!before.getReread()
                && status != VisitStatus.VISIT_STATUS_ROBOTS_DENIED
                && status != VisitStatus.VISIT_STATUS_ADDRESS_REFUSED) {
            fetches.mark(now);
            if (PartitionTotals.isUnfetched(before)) {
                firstFetches.mark(now);
            }
            Memberships.idsOf(before)
                    .forEach(id -> collectionTotals.update(
                            id, counts -> counts.fetched(PartitionTotals.isUnfetched(before), now)));
        }
    }

    void leaseExpired(long now) {
        expiredAt = now;
    }

    void changed(LoadedSite site) {
        unreported.add(site);
    }

    void committed() {
        stale = true;
    }

    /** Reports a site that is leaving memory, with the checkpoint that parks it. */
    void parking(LoadedSite site) {
        if (unreported.remove(site)) {
            effects.put(
                    SiteDirectory.keyOf(site.host()),
                    siteStatuses.statusOf(site).toByteString());
        }
    }

    long nextWorkAt() {
        long partition = reportedAt + (stale ? MIN_GAP_MS : HEARTBEAT_MS);
        return unreported.isEmpty() ? partition : Math.min(partition, sitesReportedAt + SITE_GAP_MS);
    }

    void report(PartitionLimits limits, long nextWork, boolean stopped, long now) {
        if (!stopped && now < nextWorkAt()) {
            return;
        }
        Map<RowKey, ByteString> rows = new LinkedHashMap<>();
        if (stopped || now >= sitesReportedAt + SITE_GAP_MS) {
            unreported.forEach(site -> rows.put(
                    SiteDirectory.keyOf(site.host()),
                    siteStatuses.statusOf(site).toByteString()));
            unreported.clear();
            sitesReportedAt = now;
        }
        rows.put(
                StatusRows.keyOf(checkpointLog.partition()),
                status(limits, nextWork, now).setStopped(stopped).build().toByteString());
        checkpointLog.put(rows);
        reportedAt = now;
        stale = false;
    }

    private PartitionStatus.Builder status(PartitionLimits limits, long nextWork, long now) {
        PartitionStatus.Builder status = PartitionStatus.newBuilder();
        PricingConfig ofDefault = pricing.of(collections.get().byDefault());
        ofDefault.discoveryShare().ifPresent(status::setFixedDiscoveryShare);
        Totals.Builder totals = partitionTotals.totals().clone();
        totals.setUnfetchedPostponed(
                Math.min(totals.getUnfetched(), totals.getUnfetchedPostponed() + collectionBudgets.unfetchedPaused()));
        return status.setPartition(checkpointLog.partition())
                .setReportedMs(now)
                .setInboxOffset(checkpointLog.inboxOffset())
                .setCollectionsRevision(collections.get().revision())
                .setTotals(totals)
                .setDemand(partitionTotals.demand())
                .setInFlight(inFlightPages.size())
                .setInFlightLimit(limits.pagesInFlight())
                .setLeases(siteScheduler.leases())
                .setLeaseLimit(limits.leases())
                .setFetchesPerSecond(fetches.perSecond(now))
                .setFirstFetchesPerSecond(firstFetches.perSecond(now))
                .setWaiting(waiting(limits, now))
                .setGrowing(growing.getAsBoolean())
                .setMinIntervalMs(ofDefault.intervals().min().toMillis())
                .setMaxIntervalMs(ofDefault.intervals().max().toMillis())
                .setNextWorkMs(nextWork == ReadyTimes.NEVER ? 0 : nextWork);
    }

    private Waiting waiting(PartitionLimits limits, long now) {
        Totals.Builder totals = partitionTotals.totals();
        if (expiredAt != 0 && now - expiredAt < NO_FETCHERS_MS) {
            return Waiting.WAITING_FETCHERS;
        }
        if (siteScheduler.hasReady()) {
            if (inFlightPages.size() >= limits.pagesInFlight()) {
                return Waiting.WAITING_PIPELINE;
            }
            if (siteScheduler.leases() >= limits.leases()) {
                return Waiting.WAITING_CONNECTIONS;
            }
            return budget.available() == 0 ? Waiting.WAITING_BUDGET : Waiting.WAITING_NOT;
        }
        if (collectionBudgets.holdsBack()) {
            return Waiting.WAITING_BUDGET;
        }
        if (siteScheduler.leases() > 0) {
            return Waiting.WAITING_POLITENESS;
        }
        if (totals.getUnfetched() + totals.getDue() == 0) {
            return Waiting.WAITING_NOTHING_DUE;
        }
        if (totals.getUnfetched() + totals.getDue()
                == totals.getUnfetchedPostponed() + totals.getDuePostponed() + collectionBudgets.unfetchedPaused()) {
            return Waiting.WAITING_SITES_POSTPONED;
        }
        return siteScheduler.nextWorkAt() == ReadyTimes.NEVER && inFlightPages.size() > 0
                ? Waiting.WAITING_PIPELINE
                : Waiting.WAITING_POLITENESS;
    }
}
