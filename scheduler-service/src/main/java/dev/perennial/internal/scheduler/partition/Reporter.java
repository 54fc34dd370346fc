package dev.perennial.internal.scheduler.partition;

import com.google.protobuf.ByteString;
import dev.perennial.internal.policy.PricingConfig;
import dev.perennial.internal.proto.PageState;
import dev.perennial.internal.proto.PartitionStatus;
import dev.perennial.internal.proto.Totals;
import dev.perennial.internal.proto.VisitStatus;
import dev.perennial.internal.proto.Waiting;
import dev.perennial.internal.scheduler.lease.TokenBucket;
import dev.perennial.internal.scheduler.ledger.Ledger;
import dev.perennial.internal.scheduler.ledger.PendingEffects;
import dev.perennial.internal.scheduler.page.Flights;
import dev.perennial.internal.scheduler.site.Agenda;
import dev.perennial.internal.scheduler.site.Census;
import dev.perennial.internal.scheduler.site.Site;
import dev.perennial.internal.scheduler.site.SiteStatusFactory;
import dev.perennial.internal.scheduler.site.Work;
import dev.perennial.internal.store.Key;
import dev.perennial.internal.store.views.SiteDirectory;
import dev.perennial.internal.store.views.Statuses;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BooleanSupplier;

/** Writes the rows that show a partition and its sites to the operator and to the pricing. They show committed state only. */
final class Reporter {
    private static final long LEAST_GAP_MS = 200;
    private static final long HEARTBEAT_MS = 4_000;
    private static final long SITE_GAP_MS = 2_000;
    private static final long FETCHERS_MISSED_MS = 60_000;

    private final PendingEffects effects;
    private final SiteStatusFactory siteStatuses;
    private final Census census;
    private final Agenda agenda;
    private final Flights flights;
    private final TokenBucket budget;
    private final BooleanSupplier growing;
    private final Ledger ledger;
    private final Duration minInterval;
    private final Duration maxInterval;
    private final Optional<Double> fixedShare;
    private final RateMeter fetches;
    private final RateMeter firstFetches;
    private final Set<Site> unreported = new LinkedHashSet<>();
    private boolean stale = true;
    private long reportedAt;
    private long sitesReportedAt;
    private long expiredAt;

    Reporter(
            PendingEffects effects,
            SiteStatusFactory siteStatuses,
            Census census,
            Agenda agenda,
            Flights flights,
            TokenBucket budget,
            BooleanSupplier growing,
            Ledger ledger,
            PricingConfig pricing,
            long now) {
        minInterval = pricing.intervals().min();
        maxInterval = pricing.intervals().max();
        fixedShare = pricing.discoveryShare();
        this.effects = effects;
        this.siteStatuses = siteStatuses;
        this.census = census;
        this.agenda = agenda;
        this.flights = flights;
        this.budget = budget;
        this.growing = growing;
        this.ledger = ledger;
        fetches = new RateMeter(now);
        firstFetches = new RateMeter(now);
    }

    void visited(PageState before, VisitStatus status, long now) {
        expiredAt = 0;
        if (status != VisitStatus.VISIT_STATUS_ROBOTS_DENIED && status != VisitStatus.VISIT_STATUS_ADDRESS_REFUSED) {
            fetches.mark(now);
            if (Census.isUnfetched(before)) {
                firstFetches.mark(now);
            }
        }
    }

    void leaseExpired(long now) {
        expiredAt = now;
    }

    void changed(Site site) {
        unreported.add(site);
    }

    void committed() {
        stale = true;
    }

    /** Reports a site that is leaving memory, with the checkpoint that parks it. */
    void parking(Site site) {
        if (unreported.remove(site)) {
            effects.put(
                    SiteDirectory.keyOf(site.host()),
                    siteStatuses.statusOf(site).toByteString());
        }
    }

    long nextMoment() {
        long partition = reportedAt + (stale ? LEAST_GAP_MS : HEARTBEAT_MS);
        return unreported.isEmpty() ? partition : Math.min(partition, sitesReportedAt + SITE_GAP_MS);
    }

    void report(Limits limits, long nextWork, boolean stopped, long now) {
        if (!stopped && now < nextMoment()) {
            return;
        }
        Map<Key, ByteString> rows = new LinkedHashMap<>();
        if (stopped || now >= sitesReportedAt + SITE_GAP_MS) {
            unreported.forEach(site -> rows.put(
                    SiteDirectory.keyOf(site.host()),
                    siteStatuses.statusOf(site).toByteString()));
            unreported.clear();
            sitesReportedAt = now;
        }
        rows.put(
                Statuses.keyOf(ledger.partition()),
                status(limits, nextWork, now).setStopped(stopped).build().toByteString());
        ledger.put(rows);
        reportedAt = now;
        stale = false;
    }

    private PartitionStatus.Builder status(Limits limits, long nextWork, long now) {
        PartitionStatus.Builder status = PartitionStatus.newBuilder();
        fixedShare.ifPresent(status::setFixedDiscoveryShare);
        return status.setPartition(ledger.partition())
                .setReportedMs(now)
                .setInboxOffset(ledger.inboxOffset())
                .setTotals(census.totals())
                .setDemand(census.demand())
                .setInFlight(flights.size())
                .setInFlightLimit(limits.flights())
                .setLeases(agenda.leases())
                .setLeaseLimit(limits.leases())
                .setFetchesPerSecond(fetches.perSecond(now))
                .setFirstFetchesPerSecond(firstFetches.perSecond(now))
                .setWaiting(waiting(limits, now))
                .setGrowing(growing.getAsBoolean())
                .setMinIntervalMs(minInterval.toMillis())
                .setMaxIntervalMs(maxInterval.toMillis())
                .setNextWorkMs(nextWork == Work.NEVER ? 0 : nextWork);
    }

    private Waiting waiting(Limits limits, long now) {
        Totals.Builder totals = census.totals();
        if (expiredAt != 0 && now - expiredAt < FETCHERS_MISSED_MS) {
            return Waiting.WAITING_FETCHERS;
        }
        if (agenda.hasReady()) {
            if (flights.size() >= limits.flights()) {
                return Waiting.WAITING_PIPELINE;
            }
            if (agenda.leases() >= limits.leases()) {
                return Waiting.WAITING_CONNECTIONS;
            }
            return budget.available() == 0 ? Waiting.WAITING_BUDGET : Waiting.WAITING_NOT;
        }
        if (agenda.leases() > 0) {
            return Waiting.WAITING_POLITENESS;
        }
        if (totals.getUnfetched() + totals.getDue() == 0) {
            return Waiting.WAITING_NOTHING_DUE;
        }
        if (totals.getUnfetched() + totals.getDue() == totals.getUnfetchedPostponed() + totals.getDuePostponed()) {
            return Waiting.WAITING_SITES_POSTPONED;
        }
        return agenda.nextMoment() == Work.NEVER && flights.size() > 0
                ? Waiting.WAITING_PIPELINE
                : Waiting.WAITING_POLITENESS;
    }
}
