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
 * Where URLs stand in line by level: those that wait, in their site; members and outsiders of the collection, in the
 * partition. Each site counts its own too, so that it can be removed at once.
 */
public final class UrlPriorityQueues {
    private static final int NONE = -1;

    final BucketPriorityQueue members;
    final BucketPriorityQueue outsiders;
    private final PartitionTotals partitionTotals;

    public UrlPriorityQueues(QueuePool pool, PartitionTotals partitionTotals) {
        this.partitionTotals = partitionTotals;
        LevelCounts counts = partitionTotals.totals().getLevels();
        members = new BucketPriorityQueue(pool, QueueState.Kind.KIND_MEMBERS, counts.getMembersMap());
        outsiders = new BucketPriorityQueue(pool, QueueState.Kind.KIND_OUTSIDERS, counts.getOutsideMap());
    }

    /** Among members of one level, those that have cost no fetch yet go first. */
    static int memberRung(Standing standing) {
        return standing.getMember()
                ? 2 * standing.getLevel() + (standing.getPlace() == Place.PLACE_WAITING ? 0 : 1)
                : NONE;
    }

    static int levelIn(Place place, Standing standing) {
        return standing.getPlace() == place ? standing.getLevel() : NONE;
    }

    void move(LoadedSite site, String url, Standing from, Standing to) {
        LevelCounts.Builder levels = site.levels();
        moveWaiting(site, url, levelIn(Place.PLACE_WAITING, from), levelIn(Place.PLACE_WAITING, to));
        int fromOutside = levelIn(Place.PLACE_OUTSIDE, from);
        int toOutside = levelIn(Place.PLACE_OUTSIDE, to);
        if (fromOutside != toOutside) {
            recount(levels.getOutsideMap(), levels::putOutside, levels::removeOutside, fromOutside, toOutside);
            move(outsiders, url, fromOutside, toOutside);
        }
        if (memberRung(from) != memberRung(to)) {
            recount(
                    levels.getMembersMap(),
                    levels::putMembers,
                    levels::removeMembers,
                    memberRung(from),
                    memberRung(to));
            move(members, url, memberRung(from), memberRung(to));
        }
    }

    /** Takes out all URLs of a site that is being removed. */
    void forget(LoadedSite site) {
        LevelCounts levels = site.levels().build();
        levels.getMembersMap().forEach(members::remove);
        levels.getOutsideMap().forEach(outsiders::remove);
        levels.getWaitingMap().forEach((level, urls) -> {
            site.discard(SiteQueue.waiting(level));
            partitionTotals.countWaiting(site, -urls);
        });
        site.counts().clearLevels();
    }

    /** Brings the partition's totals up to date. */
    public void publish() {
        if (partitionTotals.totals().hasLevels()
                || !members.counts().isEmpty()
                || !outsiders.counts().isEmpty()) {
            partitionTotals
                    .totals()
                    .setLevels(LevelCounts.newBuilder()
                            .putAllMembers(members.counts())
                            .putAllOutside(outsiders.counts()));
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
