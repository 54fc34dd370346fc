package dev.perennial.internal.scheduler.partition;

import com.google.protobuf.ByteString;
import dev.perennial.internal.bus.Delivery;
import dev.perennial.internal.bus.Envelope;
import dev.perennial.internal.bus.Outlet;
import dev.perennial.internal.bus.Topic;
import dev.perennial.internal.core.UnavailableException;
import dev.perennial.internal.core.settings.Settings;
import dev.perennial.internal.policy.Price;
import dev.perennial.internal.proto.Checkpoint;
import dev.perennial.internal.proto.FetchTask;
import dev.perennial.internal.proto.SchedulerMessage;
import dev.perennial.internal.scheduler.SchedulerSettings;
import dev.perennial.internal.scheduler.lease.InheritedLeases;
import dev.perennial.internal.scheduler.ledger.FencedException;
import dev.perennial.internal.scheduler.ledger.Ledger;
import dev.perennial.internal.scheduler.ledger.PendingEffects;
import dev.perennial.internal.scheduler.ledger.Recovered;
import dev.perennial.internal.scheduler.site.HoldRule;
import dev.perennial.internal.scheduler.site.Site;
import dev.perennial.internal.scheduler.site.Work;
import dev.perennial.internal.store.Key;
import dev.perennial.internal.store.Store;
import dev.perennial.internal.store.views.Statuses;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/**
 * The scheduler of one partition, as a state machine: messages and time go in, and at most one checkpoint comes out of each
 * step. Nothing that a step decided is seen outside before its checkpoint is committed, so a crash at any point loses
 * only decisions that nobody knows of, and the inbox is read again from the committed offset.
 *
 * <p>Used by one thread at a time. After any exception it must be thrown away and opened again.
 */
public final class Partition {
    // A partition with nothing to do still commits now and then, to learn whether it has been fenced.
    private static final long FENCE_CHECK_MS = 10_000;
    // After an outage the releases of old leases are still in the inbox.
    private static final long CATCH_UP_MS = 3_000;
    private static final int MOST_GRANTS_PER_STEP = 2_048;

    private final Ledger ledger;
    private final Parts parts;
    private final Reporter reporter;
    private final InboxReader inbox;
    private final Outlet outlet;
    private final InstantSource clock;
    private final boolean shared;
    private final boolean revisits;
    private final HoldRule holdRule;
    private final long expiriesFrom;
    private final InheritedLeases inherited;
    private final Deferral deferral = new Deferral();
    private long committedAt;
    private long inboxOffset;

    private Partition(Store store, Outlet outlet, Settings settings, Placement placement, InstantSource clock) {
        this.outlet = outlet;
        this.clock = clock;
        ledger = Ledger.open(store, placement.partition());
        Recovered recovered = Recovered.from(ledger);
        ledger.apply(recovered.effects());
        outlet.sendAll(PendingEffects.messagesOf(recovered.effects()));

        long now = clock.millis();
        shared = !placement.oneClock();
        revisits = !settings.get(SchedulerSettings.ONCE);
        holdRule = new HoldRule(settings.get(SchedulerSettings.CAPTURE), placement.oneClock());
        expiriesFrom = now + CATCH_UP_MS;
        parts = new Parts(store, ledger, recovered, settings, placement, holdRule, now);
        reporter = new Reporter(parts, ledger, settings, now);
        inbox = new InboxReader(parts, new Statuses(store), reporter, placement);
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
        settle(now);
        if (!holdRule.heldOnly()) {
            parts.membership.advance(now);
        }
        giveUpOnTheOverdue(now);
        bringInWhatIsDue(steering, now);
        List<FetchTask> tasks = grant(steering.limits(), now);
        if (!unread.isEmpty()) {
            inboxOffset = unread.get(unread.size() - 1).offset() + 1;
        }
        if (inboxOffset != committedOffset()
                || deferral.isPending()
                || hasChanges(steering.limits())
                || (shared && now >= committedAt + FENCE_CHECK_MS)) {
            if (shared && tasks.isEmpty() && fits(steering.limits()) && deferral.allows(unread.size(), now)) {
                return;
            }
            checkpoint(tasks, steering.limits(), now);
        }
        reporter.report(steering.limits(), nextWork(steering.limits(), now), false, now);
    }

    /** Passes over the next message, which goes to the dead letters. */
    public void reject(Delivery<SchedulerMessage> delivery, String reason, Limits limits) {
        long now = clock.millis();
        inbox.reject(delivery, reason);
        settle(now);
        inboxOffset = delivery.offset() + 1;
        checkpoint(List.of(), limits, now);
    }

    /** When the next step is needed if no message comes. */
    public long nextStep(Limits limits) {
        long now = clock.millis();
        boolean busy = parts.buckets.hasHastened() || (revisits && parts.sweeper.isRunning());
        long expiry = Math.max(parts.agenda.nextExpiry(), expiriesFrom);
        long ranking =
                Math.min(parts.ranking.nextMoment(), holdRule.heldOnly() ? Work.NEVER : parts.membership.nextMoment());
        long write = deferral.isPending() ? deferral.deadline() : reporter.nextMoment();
        long next = Math.min(Math.min(nextWork(limits, now), expiry), write);
        return busy ? now : Math.min(next, Math.max(now, ranking));
    }

    /** Leaves the partition so that its next owner has nothing to repeat. */
    public void stop(Limits limits) {
        long now = clock.millis();
        settle(now);
        checkpoint(List.of(), limits, now);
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
        settle(now);
        parts.agenda.advance(now);
        if (!holdRule.heldOnly()) {
            parts.wakes.wake(now, steering.limits().wakesPerStep());
        }
        settle(now);
    }

    private List<FetchTask> grant(Limits limits, long now) {
        List<FetchTask> tasks = new ArrayList<>();
        parts.frontier.beginStep();
        for (int tries = 0; tries < MOST_GRANTS_PER_STEP && canGrant(limits) && hasBudget(); tries++) {
            Site site = parts.sites.touch(parts.agenda.takeNext().orElseThrow());
            int pages = Math.min(parts.budget.available(), limits.flights() - parts.flights.size());
            if (!parts.frontier.release(site, pages, parts.agenda.bestLevel(), now)) {
                settle(now);
                break;
            }
            parts.grants.grant(site, pages, now).ifPresent(task -> {
                tasks.add(task);
                parts.budget.spend(task.getPagesCount() + task.getRobotsJobsCount());
                parts.wakes.leaseGranted();
            });
            settle(now);
        }
        parts.turns.setContended(parts.agenda.hasReady());
        return tasks;
    }

    /** Work that is ahead of its share must not use up the budget while the other kind's sites are busy for a moment. */
    private boolean hasBudget() {
        parts.budget.keepReserve(parts.turns.isAwaited(parts.agenda));
        return parts.budget.available() > 0;
    }

    private boolean canGrant(Limits limits) {
        return parts.agenda.hasReady() && hasRoom(limits);
    }

    private boolean hasRoom(Limits limits) {
        return parts.agenda.leases() < limits.leases()
                && parts.flights.size() < limits.flights()
                && !parts.ranking.isBehind();
    }

    private long nextWork(Limits limits, long now) {
        long wake = holdRule.heldOnly() ? Work.NEVER : parts.wakes.nextMoment(now, limits.wakesPerStep());
        if (parts.agenda.leases() >= limits.sites()) {
            // With no room in memory, a site that cannot be leased at once would be parked and woken without end.
            wake = hasRoom(limits) ? Math.max(wake, parts.budget.nextMoment()) : Work.NEVER;
        }
        long next = Math.min(parts.agenda.nextMoment(), wake);
        next = revisits ? Math.min(next, parts.buckets.nextMoment()) : next;
        return canGrant(limits) ? Math.min(next, parts.budget.nextMoment()) : next;
    }

    private void settle(long now) {
        for (Site site : parts.sites.takeUnsettled()) {
            parts.census.settle(site, now);
            parts.agenda.place(site, now);
            reporter.changed(site);
        }
    }

    private boolean hasChanges(Limits limits) {
        return parts.sites.hasChanges()
                || parts.pool.hasChanges()
                || parts.flights.hasChanges()
                || parts.sweeper.hasChanges()
                || !parts.sites.beyond(limits.sites()).isEmpty();
    }

    /** Only a checkpoint moves sites and buffers out of memory. */
    private boolean fits(Limits limits) {
        return parts.pool.bufferedBytes() <= limits.bufferBytes()
                && parts.sites.beyond(limits.sites()).isEmpty();
    }

    private void checkpoint(List<FetchTask> tasks, Limits limits, long now) {
        List<Site> leaving = parts.sites.beyond(limits.sites());
        leaving.forEach(site -> parts.wakes.remember(site, Work.of(site, parts.pacing, parts.origins, now), now));
        // Long tails become chunks first, so that a parked site's row stays small.
        Map<Key, ByteString> chunks = parts.pool.flush(limits.bufferBytes());
        for (Site site : leaving) {
            reporter.parking(site);
            parts.agenda.remove(site);
            parts.sites.park(site);
        }

        boolean snapshot = ledger.wantsSnapshot(limits.bufferBytes() / 2);
        Checkpoint.Builder checkpoint = Checkpoint.newBuilder().setEffects(parts.effects.drain());
        parts.pool.saveTo(checkpoint, snapshot);
        parts.sites.saveTo(checkpoint, snapshot);
        parts.flights.saveTo(checkpoint, snapshot);
        parts.membership.count();
        parts.ranking.saveTo(checkpoint.getPartitionBuilder());
        parts.census.saveTo(checkpoint.getPartitionBuilder());
        parts.sweeper.saveTo(checkpoint.getPartitionBuilder());
        parts.grants.saveTo(checkpoint.getPartitionBuilder());
        ledger.commit(checkpoint, snapshot, chunks, inboxOffset);
        committedAt = now;
        deferral.committed();
        reporter.committed();

        // Tasks go first: one that is lost to a crash idles its site until the lease runs out.
        List<Envelope<?>> messages = new ArrayList<>();
        tasks.forEach(task -> messages.add(new Envelope<>(Topic.FETCH_TASKS, task.getHost(), task)));
        messages.addAll(PendingEffects.messagesOf(checkpoint.getEffects()));
        if (!messages.isEmpty()) {
            outlet.sendAll(messages);
        }
        ledger.apply(checkpoint.getEffects());
    }
}
