package dev.perennial.internal.scheduler.partition;

import dev.perennial.internal.bus.Delivery;
import dev.perennial.internal.bus.Outlet;
import dev.perennial.internal.core.UnavailableException;
import dev.perennial.internal.policy.Price;
import dev.perennial.internal.policy.RevisitPolicy;
import dev.perennial.internal.policy.order.Merit;
import dev.perennial.internal.proto.FetchTask;
import dev.perennial.internal.proto.SchedulerMessage;
import dev.perennial.internal.scheduler.config.SchedulerCollectionConfig;
import dev.perennial.internal.scheduler.config.SchedulerConfig;
import dev.perennial.internal.scheduler.hold.Holds;
import dev.perennial.internal.scheduler.lease.InheritedLeases;
import dev.perennial.internal.scheduler.lease.LeaseAssembly;
import dev.perennial.internal.scheduler.lease.LeaseTimeouts;
import dev.perennial.internal.scheduler.lease.TokenBucket;
import dev.perennial.internal.scheduler.ledger.FencedException;
import dev.perennial.internal.scheduler.ledger.Ledger;
import dev.perennial.internal.scheduler.ledger.PendingEffects;
import dev.perennial.internal.scheduler.ledger.Recovered;
import dev.perennial.internal.scheduler.page.DuePages;
import dev.perennial.internal.scheduler.page.KnownUrls;
import dev.perennial.internal.scheduler.page.PageAssembly;
import dev.perennial.internal.scheduler.queue.PartitionStorage;
import dev.perennial.internal.scheduler.queue.Resolution;
import dev.perennial.internal.scheduler.rank.RankAssembly;
import dev.perennial.internal.scheduler.rank.Ranking;
import dev.perennial.internal.scheduler.rank.StandingAssembly;
import dev.perennial.internal.scheduler.site.Agenda;
import dev.perennial.internal.scheduler.site.HoldRule;
import dev.perennial.internal.scheduler.site.Pacing;
import dev.perennial.internal.scheduler.site.SiteAssembly;
import dev.perennial.internal.scheduler.site.Turns;
import dev.perennial.internal.store.Store;
import dev.perennial.internal.store.views.Statuses;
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
public final class Partition {
    // After an outage the releases of old leases are still in the inbox.
    private static final long CATCH_UP_MS = 3_000;
    private static final long LONGEST_UNIT_MS = 1_000;
    private static final long SHORTEST_UNIT_MS = 20;

    private final Ledger ledger;
    private final PendingEffects effects;
    private final Agenda agenda;
    private final Turns turns;
    private final DuePages due;
    private final Ranking ranking;
    private final TokenBucket budget;
    private final LeaseTimeouts timeouts;
    private final Intake intake;
    private final Reporter reporter;
    private final InboxReader inbox;
    private final Settlement settlement;
    private final Dispatcher dispatcher;
    private final Committer committer;
    private final InstantSource clock;
    private final boolean shared;
    private final long expiriesFrom;
    private final InheritedLeases inherited;
    private long inboxOffset;

    private Partition(
            Store store,
            Outlet outlet,
            SchedulerConfig config,
            SchedulerCollectionConfig collection,
            Placement placement,
            InstantSource clock) {
        this.clock = clock;
        ledger = Ledger.open(store, placement.partition());
        Recovered recovered = Recovered.from(ledger);
        ledger.apply(recovered.effects());
        outlet.sendAll(PendingEffects.messagesOf(recovered.effects()));

        long now = clock.millis();
        shared = !placement.oneClock();
        expiriesFrom = now + CATCH_UP_MS;

        PartitionStorage storage = PartitionStorage.of(store, ledger, recovered);
        RevisitPolicy policy = new RevisitPolicy(collection.revisits());
        HoldRule holdRule = new HoldRule(config.capture(), placement.oneClock());
        Resolution resolution = resolutionFor(collection.revisits().intervals().min());
        Pacing pacing = new Pacing(collection.delay(), shared ? config.clockSkew() : Duration.ZERO);
        KnownUrls known = new KnownUrls(storage.effects());
        SiteAssembly sites = SiteAssembly.recover(storage, config, pacing, holdRule, policy, resolution);
        StandingAssembly levels =
                StandingAssembly.recover(storage.pool(), known, sites.census(), new Merit(collection.order()));
        PageAssembly pages = PageAssembly.recover(
                storage, config, collection, sites, known, levels.standings(), holdRule, policy, resolution, now);
        LeaseAssembly leases =
                LeaseAssembly.recover(storage, config, collection.urls(), collection.scope(), sites, pages);
        RankAssembly ranks = RankAssembly.recover(
                storage,
                sites,
                pages,
                levels,
                collection.order().maxPages(),
                placement.partition(),
                placement.partitions());

        effects = storage.effects();
        agenda = sites.agenda();
        turns = sites.turns();
        due = pages.due();
        ranking = ranks.ranking();
        budget = leases.budget();
        timeouts = leases.timeouts();
        intake = holdRule.heldOnly() ? Intake.CLOSED : new Intake.Open(ranks.membership(), sites.wakes());
        reporter = new Reporter(
                effects,
                sites.statusFactory(),
                sites.census(),
                agenda,
                pages.flights(),
                budget,
                ranks::isGrowing,
                ledger,
                collection.pricing(),
                now);
        Holds holds =
                new Holds(sites.sites(), sites.origins(), pages.admission(), pages.timetable(), effects, holdRule);
        CommandHandler commands =
                new CommandHandler(new Statuses(store), sites.sites(), pacing, sites.origins(), pages.edits());
        inbox = new InboxReader(
                effects,
                sites.sites(),
                sites.census(),
                pages.admission(),
                pages.outcomes(),
                leases.releases(),
                leases.robots(),
                holds,
                ranking,
                commands,
                reporter,
                placement);
        settlement = new Settlement(sites.sites(), sites.census(), agenda, reporter);
        dispatcher = new Dispatcher(
                sites.sites(),
                agenda,
                turns,
                sites.wakes(),
                pages.flights(),
                budget,
                leases.grants(),
                ranks.frontier(),
                ranking,
                intake,
                settlement);
        CheckpointState state = new CheckpointState(
                effects,
                storage.pool(),
                sites.sites(),
                sites.census(),
                pages.flights(),
                due,
                levels.ladders(),
                ranking,
                leases.grants());
        committer = new Committer(state, storage.pool(), sites.eviction(), ledger, reporter, outlet, shared);

        inboxOffset = ledger.inboxOffset();
        inherited =
                new InheritedLeases(shared ? sites.sites().inMemory() : List.of(), config.clockSkew(), expiriesFrom);
        if (placement.soleSurvivor()) {
            // Results died with the process too, and its last request ended no later than now.
            timeouts.expireAll(now);
        }
    }

    private static Resolution resolutionFor(Duration minInterval) {
        return Resolution.logarithmic(
                Math.max(SHORTEST_UNIT_MS, Math.min(LONGEST_UNIT_MS, minInterval.toMillis() / 20)));
    }

    /** Takes a partition over and recovers it. The inbox must then be read from {@link #inboxOffset}. */
    public static Partition open(
            Store store,
            Outlet outlet,
            SchedulerConfig config,
            SchedulerCollectionConfig collection,
            Placement placement,
            InstantSource clock) {
        return new Partition(store, outlet, config, collection, placement, clock);
    }

    /** The first inbox message that has not been taken in. */
    public long inboxOffset() {
        return inboxOffset;
    }

    /** The first inbox message that the last checkpoint does not include. */
    public long committedOffset() {
        return ledger.inboxOffset();
    }

    /** The leases of a former owner that are still unanswered and may have no task. Each is returned once. */
    public List<InheritedLeases.Doubt> takeDoubts() {
        return inherited.takeDoubts(clock.millis());
    }

    /** Takes in the next messages of the inbox, if any, and does what has fallen due. */
    public void step(List<Delivery<SchedulerMessage>> deliveries, Steering steering) {
        try {
            advance(deliveries, steering);
        } catch (FencedException | UnavailableException e) {
            throw e;
        } catch (RuntimeException e) {
            throw ledger.explain(e);
        }
    }

    private void advance(List<Delivery<SchedulerMessage>> deliveries, Steering steering) {
        long now = clock.millis();
        List<Delivery<SchedulerMessage>> unread = deliveries.stream()
                .filter(delivery -> delivery.offset() >= inboxOffset())
                .toList();
        budget.refill(steering.share(), now);
        turns.steer(steering.split());
        // A store in this process is read as cheaply as any cache.
        effects.knownRows().allow(shared ? steering.limits().bufferBytes() * 3 / 4 : 0);
        read(unread, steering.price(), now);
        ranking.advance(steering.price(), now);
        settlement.settle(now);
        intake.chooseMembers(now);
        giveUpOnTheOverdue(now);
        bringInWhatIsDue(steering, now);
        List<FetchTask> tasks = dispatcher.grant(steering.limits(), now);
        if (!unread.isEmpty()) {
            inboxOffset = unread.get(unread.size() - 1).offset() + 1;
        }
        if (committer.endStep(tasks, unread.size(), inboxOffset, steering.limits(), now)) {
            reporter.report(steering.limits(), nextWork(steering.limits(), now), false, now);
        }
    }

    /** Passes over the next message, which goes to the dead letters. */
    public void reject(Delivery<SchedulerMessage> delivery, String reason, Limits limits) {
        long now = clock.millis();
        inbox.reject(delivery, reason);
        settlement.settle(now);
        inboxOffset = delivery.offset() + 1;
        committer.commit(List.of(), inboxOffset, limits, now);
    }

    /** When the next step is needed if no message comes. */
    public long nextStep(Limits limits) {
        long now = clock.millis();
        boolean busy = due.isBusy();
        long expiry = Math.max(agenda.nextExpiry(), expiriesFrom);
        long ranked = Math.min(ranking.nextMoment(), intake.nextChoice());
        long next = Math.min(Math.min(nextWork(limits, now), expiry), committer.nextWrite());
        return busy ? now : Math.min(next, Math.max(now, ranked));
    }

    /** Leaves the partition so that its next owner has nothing to repeat. */
    public void stop(Limits limits) {
        long now = clock.millis();
        settlement.settle(now);
        committer.commit(List.of(), inboxOffset, limits, now);
        reporter.report(limits, nextWork(limits, now), true, now);
    }

    private void read(List<Delivery<SchedulerMessage>> deliveries, Price price, long now) {
        try {
            inbox.read(deliveries, price, now);
        } catch (FencedException | UnavailableException e) {
            throw e;
        } catch (RuntimeException e) {
            throw new BadMessageException(e);
        }
    }

    private void giveUpOnTheOverdue(long now) {
        if (now >= expiriesFrom && timeouts.expireLeases(now)) {
            reporter.leaseExpired(now);
        }
        timeouts.timeOutPages(now);
    }

    private void bringInWhatIsDue(Steering steering, long now) {
        due.advance(steering.price(), steering.queriesEra(), steering.limits().recordsPerStep(), now);
        settlement.settle(now);
        agenda.advance(now);
        intake.wakeSites(steering.limits(), now);
        settlement.settle(now);
    }

    private long nextWork(Limits limits, long now) {
        return Math.min(dispatcher.nextMoment(limits, now), due.nextMoment());
    }
}
