package dev.perennial.internal.scheduler.site;

import static java.util.Objects.requireNonNull;

import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;

/** Which site in memory is next. A site is under a lease, waiting for a moment, ready for some kinds of work, or idle. */
public final class SiteScheduler {
    private record Ticket(long key, long sequence, LoadedSite site) implements Comparable<Ticket> {
        @Override
        public int compareTo(Ticket other) {
            return key != other.key ? Long.compare(key, other.key) : Long.compare(sequence, other.sequence);
        }
    }

    /** Sites in order of a key, first come first served among equals. */
    private final class Line {
        private final NavigableSet<Ticket> order = new TreeSet<>();
        private final Map<LoadedSite, Ticket> tickets = new HashMap<>();

        void put(LoadedSite site, long key) {
            Ticket held = tickets.get(site);
            if (held == null || held.key() != key) {
                remove(site);
                Ticket ticket = new Ticket(key, sequence++, site);
                order.add(ticket);
                tickets.put(site, ticket);
            }
        }

        void remove(LoadedSite site) {
            Ticket held = tickets.remove(site);
            if (held != null) {
                order.remove(held);
            }
        }
    }

    private final PolitenessTimer politeness;
    private final RobotsCache robotsCache;
    private final WorkKindRotation rotation;
    private final Set<WorkKind> allowed;
    private final boolean heldOnly;
    private final Map<WorkKind, Line> ready = new EnumMap<>(WorkKind.class);
    private final Line waiting = new Line();
    private final Line leased = new Line();
    private long sequence;

    public SiteScheduler(
            PolitenessTimer politeness,
            RobotsCache robotsCache,
            WorkKindRotation rotation,
            Set<WorkKind> allowed,
            boolean heldOnly) {
        this.politeness = politeness;
        this.robotsCache = robotsCache;
        this.rotation = rotation;
        this.allowed = allowed;
        this.heldOnly = heldOnly;
        for (WorkKind kind : WorkKind.values()) {
            ready.put(kind, new Line());
        }
    }

    public void place(LoadedSite site, long now) {
        if (site.state().hasLease()) {
            remove(site);
            leased.put(site, politeness.expiry(site));
            return;
        }
        leased.remove(site);
        ReadyTimes readyTimes = heldOnly
                ? ReadyTimes.ofCapture(site, politeness, robotsCache, now)
                : ReadyTimes.of(site, politeness, robotsCache, now);
        long next = ReadyTimes.NEVER;
        for (WorkKind kind : allowed) {
            if (readyTimes.from(kind) > now) {
                line(kind).remove(site);
                next = Math.min(next, readyTimes.from(kind));
            } else if (kind != WorkKind.TIMELY || !line(kind).tickets.containsKey(site)) {
                line(kind)
                        .put(
                                site,
                                switch (kind) {
                                    case TIMELY -> deadline(site, now);
                                    case LATE ->
                                        -2L * readyTimes.urgency() - (robotsCache.hasUnusedRules(site) ? 1 : 0);
                                    // Among a million new sites, the rules must not expire before their pages' turn.
                                    case DISCOVERY ->
                                        -2L * site.discoveryLevel() - (robotsCache.hasUnusedRules(site) ? 1 : 0);
                                });
            }
        }
        if (next == ReadyTimes.NEVER) {
            waiting.remove(site);
        } else {
            waiting.put(site, next);
        }
    }

    public void remove(LoadedSite site) {
        ready.values().forEach(line -> line.remove(site));
        waiting.remove(site);
    }

    /** Makes ready the sites whose moment has come. */
    public void advance(long now) {
        while (nextMoment() <= now) {
            place(waiting.order.first().site(), now);
        }
    }

    /** Takes the site whose turn it is. It must be placed again. */
    public Optional<LoadedSite> takeNext() {
        WorkKind.Turn turn = rotation.amongSites();
        return turn.firstOf(kind -> readyCount(kind) > 0).map(kind -> {
            rotation.chosen(kind);
            NavigableSet<Ticket> order = line(kind).order;
            boolean least = kind == WorkKind.LATE && turn.favoursTheLeastUrgent();
            Ticket last = order.last();
            LoadedSite site = (least ? order.tailSet(new Ticket(last.key(), 0, last.site())) : order)
                    .first()
                    .site();
            remove(site);
            return site;
        });
    }

    public List<LoadedSite> expiredLeases(long now) {
        return nextExpiry() > now
                ? List.of()
                : leased.order.stream()
                        .takeWhile(ticket -> ticket.key() <= now)
                        .map(Ticket::site)
                        .toList();
    }

    public boolean allows(WorkKind kind) {
        return allowed.contains(kind);
    }

    public int readyCount(WorkKind kind) {
        return line(kind).order.size();
    }

    public boolean hasReady() {
        return ready.values().stream().anyMatch(line -> !line.order.isEmpty());
    }

    /** That of the most valuable late visit that could be made now, or -1. */
    public int bestUrgency() {
        return best(WorkKind.LATE);
    }

    /** That of the most important first fetch that could be made now, or -1. */
    public int bestLevel() {
        return best(WorkKind.DISCOVERY);
    }

    public int leases() {
        return leased.order.size();
    }

    public long nextMoment() {
        return waiting.order.isEmpty()
                ? ReadyTimes.NEVER
                : waiting.order.first().key();
    }

    public long nextExpiry() {
        return leased.order.isEmpty() ? ReadyTimes.NEVER : leased.order.first().key();
    }

    /** EDF (Tamura and Kitsuregawa, 2009): the latest start that ends within the site's current access interval. */
    private long deadline(LoadedSite site, long now) {
        if (site.has(SiteQueue.REQUESTED) || site.isHeld(now)) {
            return 0;
        }
        double interval = Math.max(1, politeness.spacing(site));
        long periodEnd = (long) ((Math.floor(now / interval) + 1) * interval - politeness.download(site));
        return Math.min(periodEnd, site.has(SiteQueue.TIMELY) ? site.pace().getRevisitByMs() : now);
    }

    private int best(WorkKind kind) {
        NavigableSet<Ticket> order = line(kind).order;
        return order.isEmpty() ? -1 : (int) (-order.first().key() / 2);
    }

    private Line line(WorkKind kind) {
        return requireNonNull(ready.get(kind));
    }
}
