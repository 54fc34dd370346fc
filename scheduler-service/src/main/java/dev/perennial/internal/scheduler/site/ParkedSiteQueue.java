package dev.perennial.internal.scheduler.site;

import static java.util.Objects.requireNonNull;

import com.google.protobuf.ByteString;
import dev.perennial.internal.policy.order.UrlPriority;
import dev.perennial.internal.proto.QueueState;
import dev.perennial.internal.proto.SiteState;
import dev.perennial.internal.proto.SiteWake;
import dev.perennial.internal.scheduler.queue.BucketResolution;
import dev.perennial.internal.scheduler.queue.ChunkQueue;
import dev.perennial.internal.scheduler.queue.QueuePool;
import dev.perennial.internal.scheduler.queue.TimeBuckets;
import dev.perennial.internal.store.RecordDecoder;
import java.util.ArrayList;
import java.util.List;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;

/**
 * Brings back the sites that left memory with work to do. Those that could be fetched at once wait in ready queues, one
 * for each kind and urgency of work, and are loaded as the {@link SiteScheduler} runs low; the others wait in time
 * buckets.
 */
public final class ParkedSiteQueue {
    private static final int DISCOVERY_RANK = 0;
    private static final int FIRST_LATE_RANK = 1;
    private static final int TIMELY_RANK = FIRST_LATE_RANK + SiteQueue.URGENCIES;

    // Above these comes a queue for each level at which URLs wait.
    private static final int FIRST_LEVEL_RANK = 256;

    private final QueuePool pool;
    private final SiteCache sites;
    private final SiteScheduler siteScheduler;
    private final TimeBuckets timed;
    private final NavigableMap<Integer, ChunkQueue> readyQueues = new TreeMap<>();
    private int leasesSinceUnpark;

    public ParkedSiteQueue(QueuePool pool, SiteCache sites, SiteScheduler siteScheduler, BucketResolution resolution) {
        this.pool = pool;
        this.sites = sites;
        this.siteScheduler = siteScheduler;
        timed = new TimeBuckets(pool, QueueState.Kind.KIND_WAKE_BUCKET, resolution);
        pool.ofKind(QueueState.Kind.KIND_WAKE_LINE).forEach(queue -> readyQueues.put((int) queue.slot(), queue));
    }

    /** Leaves reminders for a site that is about to be parked, unless it has them already. */
    public void addReminders(LoadedSite site, ReadyTimes readyTimes, long now) {
        SiteState.Builder state = site.state();
        long later = ReadyTimes.NEVER;
        for (WorkKind kind : WorkKind.values()) {
            int rank = switch (kind) {
                case TIMELY -> TIMELY_RANK;
                case LATE -> FIRST_LATE_RANK + readyTimes.urgency();
                case DISCOVERY -> DISCOVERY_RANK;
            };
            if (readyTimes.readyAt(kind) > now) {
                later = Math.min(later, readyTimes.readyAt(kind));
            } else if (kind == WorkKind.DISCOVERY && site.discoveryLevel() < UrlPriority.LEVELS) {
                if (site.discoveryLevel() >= state.getWakeLevel()) {
                    state.setWakeLevel(site.discoveryLevel() + 1);
                    enqueue(site, FIRST_LEVEL_RANK + site.discoveryLevel());
                }
            } else if ((state.getWakeRanks() & (1 << rank)) == 0) {
                state.setWakeRanks(state.getWakeRanks() | (1 << rank));
                enqueue(site, rank);
            }
        }
        if (later != ReadyTimes.NEVER && (state.getWakeMs() == 0 || later < state.getWakeMs())) {
            state.setWakeMs(later);
            timed.add(reminderRecord(site, later), later, now);
        }
    }

    /** Earns the parked sites a share of the leases, however busy the sites in memory are. */
    public void leaseGranted() {
        leasesSinceUnpark = readyQueues.isEmpty() ? 0 : leasesSinceUnpark + 1;
    }

    /** Brings in the sites whose time has come, and enough others to keep about {@code batch} of each kind ready. */
    public void unpark(long now, int batch) {
        List<SiteWake> due = new ArrayList<>();
        for (ByteString record : timed.takeDue(now, batch)) {
            SiteWake reminder = RecordDecoder.parse(SiteWake.parser(), record);
            if (reminder.getDueMs() > now) {
                timed.add(record, reminder.getDueMs(), now);
            } else {
                due.add(reminder);
            }
        }
        sites.prefetch(due.stream().map(SiteWake::getHost).toList());
        for (SiteWake reminder : due) {
            SiteState.Builder state = sites.get(reminder.getHost()).state();
            state.setWakeMs(state.getWakeMs() == reminder.getDueMs() ? 0 : state.getWakeMs());
        }
        int share = leasesSinceUnpark / 2;
        leasesSinceUnpark %= 2;
        for (WorkKind kind : WorkKind.values()) {
            bestQueueFor(kind)
                    .ifPresent(rank ->
                            unparkFrom(rank, Math.min(batch, Math.max(share, shortfall(kind, rank, batch)))));
        }
    }

    /** When {@link #unpark} next has something to do. */
    public long nextWorkAt(long now, int batch) {
        for (WorkKind kind : WorkKind.values()) {
            if (bestQueueFor(kind)
                    .filter(rank -> shortfall(kind, rank, batch) > 0)
                    .isPresent()) {
                return now;
            }
        }
        return timed.nextBucketAt();
    }

    private void enqueue(LoadedSite site, int rank) {
        readyQueues
                .computeIfAbsent(rank, unused -> pool.create(QueueState.Kind.KIND_WAKE_LINE, rank))
                .add(reminderRecord(site, 0));
    }

    private int shortfall(WorkKind kind, int rank, int batch) {
        boolean moreUrgent = switch (kind) {
            case TIMELY -> false;
            case LATE -> rank - FIRST_LATE_RANK > siteScheduler.bestUrgency();
            case DISCOVERY ->
                (rank == DISCOVERY_RANK ? UrlPriority.LEVELS : rank - FIRST_LEVEL_RANK) > siteScheduler.bestLevel();
        };
        return moreUrgent || siteScheduler.readyCount(kind) <= batch / 2
                ? Math.max(1, batch - (moreUrgent ? 0 : siteScheduler.readyCount(kind)))
                : 0;
    }

    private Optional<Integer> bestQueueFor(WorkKind kind) {
        if (!siteScheduler.allows(kind)) {
            return Optional.empty();
        }
        return switch (kind) {
            case TIMELY -> Optional.of(TIMELY_RANK).filter(readyQueues::containsKey);
            case LATE -> Optional.ofNullable(readyQueues.lowerKey(TIMELY_RANK)).filter(rank -> rank >= FIRST_LATE_RANK);
            case DISCOVERY ->
                Optional.of(DISCOVERY_RANK)
                        .filter(readyQueues::containsKey)
                        .or(() -> Optional.ofNullable(readyQueues.floorKey(Integer.MAX_VALUE))
                                .filter(rank -> rank >= FIRST_LEVEL_RANK));
        };
    }

    private void unparkFrom(int rank, int count) {
        ChunkQueue queue = requireNonNull(readyQueues.get(rank));
        List<String> hosts = new ArrayList<>();
        while (hosts.size() < count && !queue.isEmpty()) {
            hosts.add(RecordDecoder.parse(SiteWake.parser(), queue.take()).getHost());
        }
        if (queue.isEmpty()) {
            readyQueues.remove(rank);
        }
        sites.prefetch(hosts);
        for (String host : hosts) {
            SiteState.Builder state = sites.get(host).state();
            if (rank >= FIRST_LEVEL_RANK) {
                state.clearWakeLevel();
            } else {
                state.setWakeRanks(state.getWakeRanks() & ~(1 << rank));
            }
        }
    }

    private static ByteString reminderRecord(LoadedSite site, long due) {
        return SiteWake.newBuilder().setHost(site.host()).setDueMs(due).build().toByteString();
    }
}
