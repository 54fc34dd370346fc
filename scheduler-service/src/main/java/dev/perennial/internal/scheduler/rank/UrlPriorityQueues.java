package dev.perennial.internal.scheduler.rank;

import dev.perennial.internal.proto.LevelCounts;
import dev.perennial.internal.proto.PageState;
import dev.perennial.internal.proto.QueueState;
import dev.perennial.internal.proto.Standing;
import dev.perennial.internal.proto.Standing.Place;
import dev.perennial.internal.scheduler.queue.QueuePool;
import dev.perennial.internal.scheduler.site.LoadedSite;
import dev.perennial.internal.scheduler.site.PartitionTotals;
import dev.perennial.internal.scheduler.site.SiteQueue;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.IntConsumer;

/**
 * The priority queues of URLs by level: one in each site for the URLs that wait for a first fetch, and two in the
 * partition for the pages that the page limit keeps and excludes. Each site counts its own URLs too, so that it can be
 * removed at once.
 */
public final class UrlPriorityQueues {
    private static final int NONE = -1;

    final BucketPriorityQueue kept;
    final BucketPriorityQueue excluded;
    private final PartitionTotals partitionTotals;

    public UrlPriorityQueues(QueuePool pool, PartitionTotals partitionTotals) {
        this.partitionTotals = partitionTotals;
        LevelCounts counts = partitionTotals.totals().getLevels();
        kept = new BucketPriorityQueue(pool, QueueState.Kind.KIND_MEMBERS, counts.getMembersMap());
        excluded = new BucketPriorityQueue(pool, QueueState.Kind.KIND_OUTSIDERS, counts.getOutsideMap());
    }

    /** Among kept pages of one level, those that have cost no fetch yet are excluded first. */
    static int keptPriority(Standing rankState) {
        return rankState.getMember()
                ? 2 * rankState.getLevel() + (rankState.getPlace() == Place.PLACE_WAITING ? 0 : 1)
                : NONE;
    }

    static int levelIn(Place place, Standing rankState) {
        return rankState.getPlace() == place ? rankState.getLevel() : NONE;
    }

    void move(LoadedSite site, String url, Standing from, Standing to) {
        LevelCounts.Builder levels = site.levels();
        moveWaiting(site, url, levelIn(Place.PLACE_WAITING, from), levelIn(Place.PLACE_WAITING, to));
        int fromExcluded = levelIn(Place.PLACE_OUTSIDE, from);
        int toExcluded = levelIn(Place.PLACE_OUTSIDE, to);
        if (fromExcluded != toExcluded) {
            recount(levels.getOutsideMap(), levels::putOutside, levels::removeOutside, fromExcluded, toExcluded);
            move(excluded, url, fromExcluded, toExcluded);
        }
        if (keptPriority(from) != keptPriority(to)) {
            recount(
                    levels.getMembersMap(),
                    levels::putMembers,
                    levels::removeMembers,
                    keptPriority(from),
                    keptPriority(to));
            move(kept, url, keptPriority(from), keptPriority(to));
        }
    }

    /** Takes out all URLs of a site that is being removed. */
    void removeSite(LoadedSite site) {
        LevelCounts levels = site.levels().build();
        levels.getMembersMap().forEach(kept::remove);
        levels.getOutsideMap().forEach(excluded::remove);
        levels.getWaitingMap().forEach((level, urls) -> {
            site.discard(SiteQueue.waiting(level));
            partitionTotals.countWaiting(site, -urls);
        });
        site.counts().clearLevels();
    }

    /** Brings the partition's totals up to date. */
    public void updateTotals() {
        if (partitionTotals.totals().hasLevels()
                || !kept.counts().isEmpty()
                || !excluded.counts().isEmpty()) {
            partitionTotals
                    .totals()
                    .setLevels(LevelCounts.newBuilder()
                            .putAllMembers(kept.counts())
                            .putAllOutside(excluded.counts()));
        }
    }

    private void moveWaiting(LoadedSite site, String url, int from, int to) {
        if (from == to) {
            return;
        }
        LevelCounts.Builder levels = site.levels();
        recount(levels.getWaitingMap(), levels::putWaiting, levels::removeWaiting, from, to);
        if (from == NONE) {
            partitionTotals.countWaiting(site, 1);
        } else if (!levels.containsWaiting(from)) {
            site.discard(SiteQueue.waiting(from));
        }
        if (to == NONE) {
            partitionTotals.countWaiting(site, -1);
        } else {
            site.add(SiteQueue.waiting(to), PageState.newBuilder().setUrl(url).build());
        }
    }

    private static void move(BucketPriorityQueue priorityQueue, String url, int from, int to) {
        if (from != NONE) {
            priorityQueue.remove(from, 1);
        }
        if (to != NONE) {
            priorityQueue.add(to, url);
        }
    }

    /** Moves one URL between two different levels of a site's counts, in place. An empty level has no entry. */
    private static void recount(
            Map<Integer, Long> counts, BiConsumer<Integer, Long> put, IntConsumer remove, int from, int to) {
        long stay = counts.getOrDefault(from, 0L) - 1;
        long joined = counts.getOrDefault(to, 0L) + 1;
        if (stay > 0) {
            put.accept(from, stay);
        } else {
            remove.accept(from);
        }
        if (to != NONE) {
            put.accept(to, joined);
        }
    }
}
