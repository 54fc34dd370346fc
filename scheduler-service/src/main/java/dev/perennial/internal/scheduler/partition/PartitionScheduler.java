package dev.perennial.internal.scheduler.partition;

import dev.perennial.internal.bus.MessageDelivery;
import dev.perennial.internal.bus.MessageSender;
import dev.perennial.internal.core.UnavailableException;
import dev.perennial.internal.core.collection.CollectionSource;
import dev.perennial.internal.policy.CollectionPolicy;
import dev.perennial.internal.policy.CollectionPrices;
import dev.perennial.internal.policy.order.UrlPriority;
import dev.perennial.internal.proto.FetchTask;
import dev.perennial.internal.proto.SchedulerMessage;
import dev.perennial.internal.scheduler.checkpoint.CheckpointLog;
import dev.perennial.internal.scheduler.checkpoint.FencedException;
import dev.perennial.internal.scheduler.checkpoint.PendingEffects;
import dev.perennial.internal.scheduler.checkpoint.RecoveredState;
import dev.perennial.internal.scheduler.collection.CollectionTotals;
import dev.perennial.internal.scheduler.collection.PartitionCollections;
import dev.perennial.internal.scheduler.config.SchedulerCollectionConfig;
import dev.perennial.internal.scheduler.config.SchedulerConfig;
import dev.perennial.internal.scheduler.hold.HostHolds;
import dev.perennial.internal.scheduler.lease.CollectionBudgets;
import dev.perennial.internal.scheduler.lease.InheritedLeases;
import dev.perennial.internal.scheduler.lease.LeaseAssembly;
import dev.perennial.internal.scheduler.lease.LeaseTimeouts;
import dev.perennial.internal.scheduler.lease.TokenBucket;
import dev.perennial.internal.scheduler.page.DuePages;
import dev.perennial.internal.scheduler.page.KnownUrls;
import dev.perennial.internal.scheduler.page.PageAssembly;
import dev.perennial.internal.scheduler.page.PurgeHandler;
import dev.perennial.internal.scheduler.queue.BucketResolution;
import dev.perennial.internal.scheduler.queue.PartitionStorage;
import dev.perennial.internal.scheduler.rank.RankAssembly;
import dev.perennial.internal.scheduler.rank.ScorePropagator;
import dev.perennial.internal.scheduler.rank.UrlRankAssembly;
import dev.perennial.internal.scheduler.site.HoldRule;
import dev.perennial.internal.scheduler.site.PolitenessTimer;
import dev.perennial.internal.scheduler.site.SiteAssembly;
import dev.perennial.internal.scheduler.site.SiteScheduler;
import dev.perennial.internal.scheduler.site.WorkKindRotation;
import dev.perennial.internal.store.RowStore;
import dev.perennial.internal.store.views.PurgeMarks;
import dev.perennial.internal.store.views.StatusRows;
import java.time.Duration;
import java.time.InstantSource;
import java.util.List;

/**
 * The scheduler of one partition, as a state machine: messages and time go in, and at most one checkpoint comes out of
 * each step. Nothing that a step decided is seen outside before its checkpoint is committed, so a crash at any point
 * loses only decisions that nobody knows of, and the inbox is read again from the committed offset.
 *
 * <p>Used by one thread at a time. After any exception it must be thrown away and opened again.
 */
public final class PartitionScheduler {
    // After an outage the releases of old leases are still in the inbox.
    private static final long CATCH_UP_MS = 3_000;
    private static final long MAX_UNIT_MS = 1_000;
    private static final long MIN_UNIT_MS = 20;

    private final CheckpointLog checkpointLog;
    private final PendingEffects effects;
    private final SiteScheduler siteScheduler;
    private final WorkKindRotation rotation;
    private final DuePages due;
    private final ScorePropagator scorePropagator;
    private final TokenBucket budget;
    private final CollectionBudgets collectionBudgets;
    private final CollectionFollower follower;
    private final LeaseTimeouts timeouts;
    private final WorkLoader workLoader;
    private final StatusReporter reporter;
    private final InboxReader inbox;
    private final SiteChangeFlusher siteChangeFlusher;
    private final LeaseDispatcher dispatcher;
    private final CheckpointCommitter committer;
    private final InstantSource clock;
    private final boolean onCluster;
    private final long expiriesFrom;
    private final InheritedLeases inherited;
    private long inboxOffset;

    private PartitionScheduler(
            RowStore store,
            MessageSender sender,
            SchedulerConfig config,
            CollectionSource source,
            PartitionPlacement placement,
            InstantSource clock) {
        this.clock = clock;
        PartitionCollections collections = new PartitionCollections(source);
        // For what all collections have in common.
        SchedulerCollectionConfig collection =
                SchedulerCollectionConfig.from(collections.get().byDefault().settings());
        checkpointLog = CheckpointLog.open(store, placement.partition());
        RecoveredState recovered = RecoveredState.from(checkpointLog);
        checkpointLog.apply(recovered.effects());
        sender.sendAll(PendingEffects.messagesOf(recovered.effects()));

        long now = clock.millis();
        onCluster = !placement.singleProcess();
        expiriesFrom = now + CATCH_UP_MS;

        PartitionStorage storage = PartitionStorage.of(store, checkpointLog, recovered);
        CollectionPolicy policy = new CollectionPolicy(collections);
        CollectionTotals collectionTotals = new CollectionTotals(storage.effects(), placement.partition(), clock);
        HoldRule holdRule = new HoldRule(config.capture(), placement.singleProcess());
        BucketResolution resolution =
                resolutionFor(collection.revisits().intervals().min());
        PolitenessTimer politeness = new PolitenessTimer(collections, onCluster ? config.clockSkew() : Duration.ZERO);
        KnownUrls knownUrls = new KnownUrls(storage.effects());
        SiteAssembly sites =
                SiteAssembly.recover(storage, config, politeness, holdRule, policy, collectionTotals, resolution);
        UrlRankAssembly urlRanks = UrlRankAssembly.recover(
                storage.pool(), knownUrls, sites.partitionTotals(), new UrlPriority(collection.order()));
        PageAssembly pages = PageAssembly.recover(
                storage,
                config,
                collection,
                collections,
                sites,
                knownUrls,
                urlRanks.rankWriter(),
                holdRule,
                policy,
                resolution,
                now);
        LeaseAssembly leases =
                LeaseAssembly.recover(storage, config, collections, collectionTotals, sites, pages, onCluster);
        RankAssembly ranks = RankAssembly.recover(
                storage,
                sites,
                pages,
                urlRanks,
                collection.order().maxPages(),
                placement.partition(),
                placement.partitions());

        effects = storage.effects();
        siteScheduler = sites.siteScheduler();
        rotation = sites.rotation();
        due = pages.due();
        scorePropagator = ranks.scorePropagator();
        budget = leases.budget();
        collectionBudgets = leases.collectionBudgets();
        follower = new CollectionFollower(
                collections,
                collectionTotals,
                sites.partitionTotals(),
                sites.sites(),
                pages.admission(),
                placement,
                !config.servesCapture());
        timeouts = leases.timeouts();
        workLoader = holdRule.captureOnly()
                ? WorkLoader.NONE
                : new WorkLoader.ForCrawl(ranks.pageLimit(), sites.parkedSites());
        reporter = new StatusReporter(
                effects,
                sites.statusFactory(),
                sites.partitionTotals(),
                siteScheduler,
                pages.inFlightPages(),
                budget,
                () -> ranks.isGrowing() || pages.due().isFollowingEdit(),
                checkpointLog,
                collections,
                collectionTotals,
                collectionBudgets,
                now);
        HostHolds holds = new HostHolds(
                sites.sites(), sites.robotsCache(), pages.admission(), pages.revisitSchedule(), effects, holdRule);
        CommandHandler commands = new CommandHandler(
                new StatusRows(store),
                sites.sites(),
                politeness,
                sites.robotsCache(),
                pages.editor(),
                pages.screen(),
                new PurgeHandler(pages, effects, new PurgeMarks(store)));
        inbox = new InboxReader(
                effects,
                sites.sites(),
                sites.partitionTotals(),
                pages.admission(),
                pages.outcomeHandler(),
                leases.leaseReleaser(),
                leases.robots(),
                holds,
                scorePropagator,
                commands,
                reporter,
                collections,
                placement);
        siteChangeFlusher =
                new SiteChangeFlusher(sites.sites(), sites.partitionTotals(), siteScheduler, reporter, pages.screen());
        dispatcher = new LeaseDispatcher(
                sites.sites(),
                siteScheduler,
                rotation,
                sites.parkedSites(),
                pages.inFlightPages(),
                budget,
                leases.leaseGranter(),
                ranks.frontier(),
                scorePropagator,
                workLoader,
                siteChangeFlusher);
        CheckpointState state = new CheckpointState(
                effects,
                storage.pool(),
                sites.sites(),
                sites.partitionTotals(),
                pages.inFlightPages(),
                due,
                urlRanks.priorityQueues(),
                scorePropagator,
                leases.leaseGranter());
        committer = new CheckpointCommitter(
                state, storage.pool(), sites.eviction(), checkpointLog, reporter, sender, onCluster);

        inboxOffset = checkpointLog.inboxOffset();
        inherited =
                new InheritedLeases(onCluster ? sites.sites().inMemory() : List.of(), config.clockSkew(), expiriesFrom);
        // Before any record is counted.
        collectionTotals.follow(collections.get(), sites.partitionTotals().totals(), sites.partitionTotals()::demand);
        if (placement.oldFetchersDead()) {
            // Results died with the process too, and its last request ended no later than now.
            timeouts.expireAll(now);
        }
    }

    private static BucketResolution resolutionFor(Duration minInterval) {
        return BucketResolution.logarithmic(Math.max(MIN_UNIT_MS, Math.min(MAX_UNIT_MS, minInterval.toMillis() / 20)));
    }

    /** Takes a partition over and recovers it. The inbox must then be read from {@link #inboxOffset}. */
    public static PartitionScheduler open(
            RowStore store,
            MessageSender sender,
            SchedulerConfig config,
            CollectionSource source,
            PartitionPlacement placement,
            InstantSource clock) {
        return new PartitionScheduler(store, sender, config, source, placement, clock);
    }

    /** The first inbox message that has not been taken in. */
    public long inboxOffset() {
        return inboxOffset;
    }

    /** The first inbox message that the last checkpoint does not include. */
    public long committedOffset() {
        return checkpointLog.inboxOffset();
    }

    /** The leases of a former owner that are still unanswered and may have no task. Each is returned once. */
    public List<InheritedLeases.UnconfirmedLease> takeUnconfirmedLeases() {
        return inherited.takeUnconfirmedLeases(clock.millis());
    }

    /** Takes in the next messages of the inbox, if any, and does what has fallen due. */
    public void step(List<MessageDelivery<SchedulerMessage>> deliveries, StepInputs inputs) {
        try {
            advance(deliveries, inputs);
        } catch (FencedException | UnavailableException e) {
            throw e;
        } catch (RuntimeException e) {
            throw checkpointLog.fencedOr(e);
        }
    }

    private void advance(List<MessageDelivery<SchedulerMessage>> deliveries, StepInputs inputs) {
        long now = clock.millis();
        List<MessageDelivery<SchedulerMessage>> unread = deliveries.stream()
                .filter(delivery -> delivery.offset() >= inboxOffset())
                .toList();
        budget.refill(inputs.share(), now);
        rotation.setSplit(inputs.split());
        // A store in this process is read as cheaply as any cache.
        effects.urlIndexCache().setMaxBytes(onCluster ? inputs.limits().bufferBytes() * 3 / 4 : 0);
        follower.follow(unread, inputs.prices(), now);
        read(unread, inputs.prices(), now);
        scorePropagator.advance(inputs.prices(), now);
        siteChangeFlusher.flush(now);
        workLoader.enforcePageLimit(now);
        expireOverdue(now);
        loadDueWork(inputs, now);
        List<FetchTask> tasks = dispatcher.grant(inputs.limits(), now);
        if (!unread.isEmpty()) {
            inboxOffset = unread.get(unread.size() - 1).offset() + 1;
        }
        if (committer.endStep(tasks, unread.size(), inboxOffset, inputs.limits(), now)) {
            reporter.report(inputs.limits(), nextWork(inputs.limits(), now), false, now);
        }
    }

    /** Skips the next message, which goes to the dead letters. */
    public void reject(MessageDelivery<SchedulerMessage> delivery, String reason, PartitionLimits limits) {
        long now = clock.millis();
        inbox.reject(delivery, reason);
        siteChangeFlusher.flush(now);
        inboxOffset = delivery.offset() + 1;
        committer.commit(List.of(), inboxOffset, limits, now);
    }

    /** When the next step is needed if no message comes. */
    public long nextStep(PartitionLimits limits) {
        long now = clock.millis();
        boolean busy = due.isBusy();
        long expiry = Math.max(siteScheduler.nextExpiry(), expiriesFrom);
        long ranked = Math.min(scorePropagator.nextWorkAt(), workLoader.nextPageLimitCheckAt());
        long next = Math.min(Math.min(nextWork(limits, now), expiry), committer.nextWrite());
        return busy ? now : Math.min(next, Math.max(now, ranked));
    }

    /** Leaves the partition so that its next owner has nothing to repeat. */
    public void stop(PartitionLimits limits) {
        long now = clock.millis();
        siteChangeFlusher.flush(now);
        committer.commit(List.of(), inboxOffset, limits, now);
        reporter.report(limits, nextWork(limits, now), true, now);
    }

    private void read(List<MessageDelivery<SchedulerMessage>> deliveries, CollectionPrices prices, long now) {
        try {
            inbox.read(deliveries, prices, now);
        } catch (FencedException | UnavailableException e) {
            throw e;
        } catch (RuntimeException e) {
            throw new BadMessageException(e);
        }
    }

    private void expireOverdue(long now) {
        if (now >= expiriesFrom && timeouts.expireLeases(now)) {
            reporter.leaseExpired(now);
        }
        timeouts.timeOutPages(now);
    }

    private void loadDueWork(StepInputs inputs, long now) {
        due.reviewAfterEdit(collectionBudgets::detachAll);
        collectionBudgets.release(inputs.collectionShares(), now);
        due.advance(inputs.prices(), inputs.queriesEra(), inputs.limits().recordsPerStep(), now);
        siteChangeFlusher.flush(now);
        siteScheduler.advance(now);
        workLoader.unparkSites(inputs.limits(), now);
        siteChangeFlusher.flush(now);
    }

    private long nextWork(PartitionLimits limits, long now) {
        return Math.min(
                Math.min(dispatcher.nextWorkAt(limits, now), due.nextWorkAt()), collectionBudgets.nextReleaseAt());
    }
}
