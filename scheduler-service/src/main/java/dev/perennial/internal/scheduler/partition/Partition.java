package dev.perennial.internal.scheduler.partition;

import dev.perennial.internal.bus.Delivery;
import dev.perennial.internal.bus.Outlet;
import dev.perennial.internal.core.UnavailableException;
import dev.perennial.internal.core.settings.Settings;
import dev.perennial.internal.policy.Price;
import dev.perennial.internal.proto.FetchTask;
import dev.perennial.internal.proto.SchedulerMessage;
import dev.perennial.internal.scheduler.SchedulerSettings;
import dev.perennial.internal.scheduler.lease.InheritedLeases;
import dev.perennial.internal.scheduler.ledger.FencedException;
import dev.perennial.internal.scheduler.ledger.Ledger;
import dev.perennial.internal.scheduler.ledger.PendingEffects;
import dev.perennial.internal.scheduler.ledger.Recovered;
import dev.perennial.internal.scheduler.site.Site;
import dev.perennial.internal.scheduler.site.Work;
import dev.perennial.internal.store.Store;
import dev.perennial.internal.store.views.Statuses;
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

    private final Ledger ledger;
    private final Parts parts;
    private final Reporter reporter;
    private final InboxReader inbox;
    private final Settlement settlement;
    private final Dispatcher dispatcher;
    private final Committer committer;
    private final InstantSource clock;
    private final boolean shared;
    private final boolean revisits;
    private final long expiriesFrom;
    private final InheritedLeases inherited;
    private long inboxOffset;

    private Partition(Store store, Outlet outlet, Settings settings, Placement placement, InstantSource clock) {
        this.clock = clock;
        ledger = Ledger.open(store, placement.partition());
        Recovered recovered = Recovered.from(ledger);
        ledger.apply(recovered.effects());
        outlet.sendAll(PendingEffects.messagesOf(recovered.effects()));

        long now = clock.millis();
        shared = !placement.oneClock();
        revisits = !settings.get(SchedulerSettings.ONCE);
        expiriesFrom = now + CATCH_UP_MS;
        parts = new Parts(store, ledger, recovered, settings, placement, now);
        reporter = new Reporter(parts, ledger, settings, now);
        inbox = new InboxReader(parts, new Statuses(store), reporter, placement);
        settlement = new Settlement(parts, reporter);
        dispatcher = new Dispatcher(parts, settlement);
        committer = new Committer(parts, ledger, reporter, outlet, shared);
        inboxOffset = ledger.inboxOffset();
        inherited = new InheritedLeases(
                shared ? parts.sites.inMemory() : List.of(), settings.get(SchedulerSettings.CLOCK_SKEW), expiriesFrom);
        if (placement.soleSurvivor()) {
            // Results died with the process too, and its last request ended no later than now.
            List.copyOf(parts.sites.inMemory()).stream()
                    .filter(site -> site.state().hasLease())
                    .forEach(site -> parts.releases.expire(site, now));
            parts.flights.all().forEach(flight -> parts.releases.timeOut(flight, now));
        }
    }

    /** Takes a partition over and recovers it. The inbox must then be read from {@link #inboxOffset}. */
    public static Partition open(
            Store store, Outlet outlet, Settings settings, Placement placement, InstantSource clock) {
        return new Partition(store, outlet, settings, placement, clock);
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
        parts.budget.refill(steering.share(), now);
        parts.turns.steer(steering.split());
        // A store in this process is read as cheaply as any cache.
        parts.effects.knownRows().allow(shared ? steering.limits().bufferBytes() * 3 / 4 : 0);
        read(unread, steering.price(), now);
        parts.ranking.advance(steering.price(), now);
        settlement.settle(now);
        parts.intake.chooseMembers(now);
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
        boolean busy = parts.buckets.hasHastened() || (revisits && parts.sweeper.isRunning());
        long expiry = Math.max(parts.agenda.nextExpiry(), expiriesFrom);
        long ranking = Math.min(parts.ranking.nextMoment(), parts.intake.nextChoice());
        long next = Math.min(Math.min(nextWork(limits, now), expiry), committer.nextWrite());
        return busy ? now : Math.min(next, Math.max(now, ranking));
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
        if (now >= expiriesFrom) {
            for (Site site : parts.agenda.expiredLeases(now)) {
                parts.releases.expire(parts.sites.touch(site), now);
                parts.census.totals().setExpiredLeases(parts.census.totals().getExpiredLeases() + 1);
                reporter.leaseExpired(now);
            }
        }
        parts.flights.timedOut(now).forEach(flight -> parts.releases.timeOut(flight, now));
    }

    private void bringInWhatIsDue(Steering steering, long now) {
        int records = steering.limits().recordsPerStep();
        parts.timetable.followQueries(steering.queriesEra());
        if (revisits) {
            parts.timetable.advance(steering.price(), now, records);
            parts.sweeper.advance(steering.price(), steering.queriesEra(), now);
        }
        parts.timetable.review(steering.price(), now, records);
        settlement.settle(now);
        parts.agenda.advance(now);
        parts.intake.wakeSites(steering.limits(), now);
        settlement.settle(now);
    }

    private long nextWork(Limits limits, long now) {
        return Math.min(dispatcher.nextMoment(limits, now), revisits ? parts.buckets.nextMoment() : Work.NEVER);
    }
}
