package dev.perennial.internal.scheduler.rank;

import dev.perennial.internal.proto.LevelCounts;
import dev.perennial.internal.proto.PageState;
import dev.perennial.internal.proto.QueueState;
import dev.perennial.internal.proto.Standing;
import dev.perennial.internal.proto.Standing.Place;
import dev.perennial.internal.scheduler.queue.QueuePool;
import dev.perennial.internal.scheduler.site.Census;
import dev.perennial.internal.scheduler.site.Lane;
import dev.perennial.internal.scheduler.site.Site;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.IntConsumer;

/**
 * Where URLs stand in line by level: those that wait, in their site; members and outsiders of the collection, in the
 * partition. Each site counts its own too, so that it can be removed at once.
 */
public final class Ladders {
    private static final int NONE = -1;

    final Ladder members;
    final Ladder outsiders;
    private final Census census;

    public Ladders(QueuePool pool, Census census) {
        this.census = census;
        LevelCounts counts = census.totals().getLevels();
        members = new Ladder(pool, QueueState.Kind.KIND_MEMBERS, counts.getMembersMap());
        outsiders = new Ladder(pool, QueueState.Kind.KIND_OUTSIDERS, counts.getOutsideMap());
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

    void move(Site site, String url, Standing from, Standing to) {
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
    void forget(Site site) {
        LevelCounts levels = site.levels().build();
        levels.getMembersMap().forEach(members::remove);
        levels.getOutsideMap().forEach(outsiders::remove);
        levels.getWaitingMap().forEach((level, urls) -> {
            site.discard(Lane.waiting(level));
            census.countWaiting(site, -urls);
        });
        site.counts().clearLevels();
    }

    /** Brings the partition's totals up to date. */
    public void publish() {
        if (census.totals().hasLevels()
                || !members.counts().isEmpty()
                || !outsiders.counts().isEmpty()) {
            census.totals()
                    .setLevels(LevelCounts.newBuilder()
                            .putAllMembers(members.counts())
                            .putAllOutside(outsiders.counts()));
        }
    }

    private void moveWaiting(Site site, String url, int from, int to) {
        if (from == to) {
            return;
        }
        LevelCounts.Builder levels = site.levels();
        recount(levels.getWaitingMap(), levels::putWaiting, levels::removeWaiting, from, to);
        if (from == NONE) {
            census.countWaiting(site, 1);
        } else if (!levels.containsWaiting(from)) {
            site.discard(Lane.waiting(from));
        }
        if (to == NONE) {
            census.countWaiting(site, -1);
        } else {
            site.add(Lane.waiting(to), PageState.newBuilder().setUrl(url).build());
        }
    }

    private static void move(Ladder ladder, String url, int from, int to) {
        if (from != NONE) {
            ladder.remove(from, 1);
        }
        if (to != NONE) {
            ladder.add(to, url);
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
