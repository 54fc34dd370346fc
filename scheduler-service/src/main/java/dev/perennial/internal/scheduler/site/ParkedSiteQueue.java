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
 * Brings back the sites that left memory with work to do. Those that could be fetched at once wait in lines, one for
 * each kind and urgency of work, and come in as the agenda runs low; the others wait in time buckets.
 */
public final class ParkedSiteQueue {
    private static final int DISCOVERY_RANK = 0;
    private static final int FIRST_LATE_RANK = 1;
    private static final int TIMELY_RANK = FIRST_LATE_RANK + SiteQueue.URGENCIES;

    // Above these comes a line for each level at which URLs wait.
    private static final int FIRST_LEVEL_RANK = 256;

    private final QueuePool pool;
    private final SiteCache sites;
    private final SiteScheduler siteScheduler;
    private final TimeBuckets timed;
    private final NavigableMap<Integer, ChunkQueue> lines = new TreeMap<>();
    private int owed;

    public ParkedSiteQueue(QueuePool pool, SiteCache sites, SiteScheduler siteScheduler, BucketResolution resolution) {
        this.pool = pool;
        this.sites = sites;
        this.siteScheduler = siteScheduler;
        timed = new TimeBuckets(pool, QueueState.Kind.KIND_WAKE_BUCKET, resolution);
        pool.ofKind(QueueState.Kind.KIND_WAKE_LINE).forEach(line -> lines.put((int) line.slot(), line));
    }

    /** Leaves reminders for a site that is about to be parked, unless it has them already. */
    public void remember(LoadedSite site, ReadyTimes readyTimes, long now) {
        SiteState.Builder state = site.state();
        long later = ReadyTimes.NEVER;
        for (WorkKind kind : WorkKind.values()) {
            int rank = switch (kind) {
                case TIMELY -> TIMELY_RANK;
                case LATE -> FIRST_LATE_RANK + readyTimes.urgency();
                case DISCOVERY -> DISCOVERY_RANK;
            };
            if (readyTimes.from(kind) > now) {
                later = Math.min(later, readyTimes.from(kind));
            } else if (kind == WorkKind.DISCOVERY && site.discoveryLevel() < UrlPriority.LEVELS) {
                if (site.discoveryLevel() >= state.getWakeLevel()) {
                    state.setWakeLevel(site.discoveryLevel() + 1);
                    queue(site, FIRST_LEVEL_RANK + site.discoveryLevel());
                }
            } else if ((state.getWakeRanks() & (1 << rank)) == 0) {
                state.setWakeRanks(state.getWakeRanks() | (1 << rank));
                queue(site, rank);
            }
        }
        if (later != ReadyTimes.NEVER && (state.getWakeMs() == 0 || later < state.getWakeMs())) {
            state.setWakeMs(later);
            timed.file(wake(site, later), later, now);
        }
    }

    /** Earns the waiting sites a share of the turns, however busy the sites in memory are. */
    public void leaseGranted() {
        owed = lines.isEmpty() ? 0 : owed + 1;
    }

    /** Brings in the sites whose time has come, and enough others to keep about {@code batch} of each kind ready. */
    public void wake(long now, int batch) {
        List<SiteWake> due = new ArrayList<>();
        for (ByteString record : timed.takeDue(now, batch)) {
            SiteWake wake = RecordDecoder.parse(SiteWake.parser(), record);
            if (wake.getDueMs() > now) {
                timed.file(record, wake.getDueMs(), now);
            } else {
                due.add(wake);
            }
        }
        sites.prefetch(due.stream().map(SiteWake::getHost).toList());
        for (SiteWake wake : due) {
            SiteState.Builder state = sites.get(wake.getHost()).state();
            state.setWakeMs(state.getWakeMs() == wake.getDueMs() ? 0 : state.getWakeMs());
        }
        int share = owed / 2;
        owed %= 2;
        for (WorkKind kind : WorkKind.values()) {
            lineFor(kind)
                    .ifPresent(rank ->
                            takeFromLine(rank, Math.min(batch, Math.max(share, shortfall(kind, rank, batch)))));
        }
    }

    /** When {@link #wake} next has something to do. */
    public long nextMoment(long now, int batch) {
        for (WorkKind kind : WorkKind.values()) {
            if (lineFor(kind).filter(rank -> shortfall(kind, rank, batch) > 0).isPresent()) {
                return now;
            }
        }
        return timed.nextMoment();
    }

    private void queue(LoadedSite site, int rank) {
        lines.computeIfAbsent(rank, unused -> pool.create(QueueState.Kind.KIND_WAKE_LINE, rank))
                .add(wake(site, 0));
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

    private Optional<Integer> lineFor(WorkKind kind) {
        if (!siteScheduler.allows(kind)) {
            return Optional.empty();
        }
        return switch (kind) {
            case TIMELY -> Optional.of(TIMELY_RANK).filter(lines::containsKey);
            case LATE -> Optional.ofNullable(lines.lowerKey(TIMELY_RANK)).filter(rank -> rank >= FIRST_LATE_RANK);
            case DISCOVERY ->
                Optional.of(DISCOVERY_RANK)
                        .filter(lines::containsKey)
                        .or(() -> Optional.ofNullable(lines.floorKey(Integer.MAX_VALUE))
                                .filter(rank -> rank >= FIRST_LEVEL_RANK));
        };
    }

    private void takeFromLine(int rank, int count) {
        ChunkQueue line = requireNonNull(lines.get(rank));
        List<String> hosts = new ArrayList<>();
        while (hosts.size() < count && !line.isEmpty()) {
            hosts.add(RecordDecoder.parse(SiteWake.parser(), line.take()).getHost());
        }
        if (line.isEmpty()) {
            lines.remove(rank);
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

    private static ByteString wake(LoadedSite site, long due) {
        return SiteWake.newBuilder().setHost(site.host()).setDueMs(due).build().toByteString();
    }
}
