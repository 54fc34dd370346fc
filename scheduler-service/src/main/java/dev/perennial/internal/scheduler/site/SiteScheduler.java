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

/**
 * Chooses which site in memory is leased next. A site is under a lease, waiting for a moment, ready for some kinds of
 * work, or idle.
 */
public final class SiteScheduler {
    private record Entry(long key, long sequence, LoadedSite site) implements Comparable<Entry> {
        @Override
        public int compareTo(Entry other) {
            return key != other.key ? Long.compare(key, other.key) : Long.compare(sequence, other.sequence);
        }
    }

    /** Sites in order of a key, first come first served among equals. */
    private final class SortedSites {
        private final NavigableSet<Entry> order = new TreeSet<>();
        private final Map<LoadedSite, Entry> entries = new HashMap<>();

        void put(LoadedSite site, long key) {
            Entry existing = entries.get(site);
            if (existing == null || existing.key() != key) {
                remove(site);
                Entry entry = new Entry(key, sequence++, site);
                order.add(entry);
                entries.put(site, entry);
            }
        }

        void remove(LoadedSite site) {
            Entry existing = entries.remove(site);
            if (existing != null) {
                order.remove(existing);
            }
        }
    }

    private final PolitenessTimer politeness;
    private final RobotsCache robotsCache;
    private final WorkKindRotation rotation;
    private final AddressLeaseLimit addressLimit;
    private final Set<WorkKind> allowed;
    private final boolean captureOnly;
    private final Map<WorkKind, SortedSites> ready = new EnumMap<>(WorkKind.class);
    private final SortedSites waiting = new SortedSites();
    private final SortedSites leased = new SortedSites();
    private long sequence;

    SiteScheduler(
            PolitenessTimer politeness,
            RobotsCache robotsCache,
            WorkKindRotation rotation,
            AddressLeaseLimit addressLimit,
            Set<WorkKind> allowed,
            boolean captureOnly) {
        this.politeness = politeness;
        this.robotsCache = robotsCache;
        this.rotation = rotation;
        this.addressLimit = addressLimit;
        this.allowed = allowed;
        this.captureOnly = captureOnly;
        for (WorkKind kind : WorkKind.values()) {
            ready.put(kind, new SortedSites());
        }
    }

    public void reschedule(LoadedSite site, long now) {
        addressLimit.update(site, now);
        if (site.state().hasLease()) {
            remove(site);
            leased.put(site, politeness.expiry(site));
            return;
        }
        leased.remove(site);
        ReadyTimes readyTimes = captureOnly
                ? ReadyTimes.ofCapture(site, politeness, robotsCache, now)
                : ReadyTimes.of(site, politeness, robotsCache, now);
        long next = ReadyTimes.NEVER;
        for (WorkKind kind : allowed) {
            if (readyTimes.readyAt(kind) > now) {
                readyFor(kind).remove(site);
                next = Math.min(next, readyTimes.readyAt(kind));
            } else if (kind != WorkKind.TIMELY || !readyFor(kind).entries.containsKey(site)) {
                readyFor(kind)
                        .put(
                                site,
                                switch (kind) {
                                    case TIMELY -> deadline(site, now);
                                    case LATE ->
                                        -2L * readyTimes.urgency() - (robotsCache.hasUnusedRules(site) ? 1 : 0);
                                    // Among a million new sites, the rules must not expire before their pages are
                                    // fetched.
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
        ready.values().forEach(sites -> sites.remove(site));
        waiting.remove(site);
    }

    /** Makes ready the sites whose moment has come. */
    public void advance(long now) {
        while (nextWorkAt() <= now) {
            reschedule(waiting.order.first().site(), now);
        }
    }

    /** Takes the next site to lease. It must be rescheduled afterwards. */
    public Optional<LoadedSite> takeNext() {
        WorkKind.Preference preference = rotation.amongSites();
        return preference.firstOf(kind -> readyCount(kind) > 0).map(kind -> {
            rotation.chosen(kind);
            NavigableSet<Entry> order = readyFor(kind).order;
            boolean least = kind == WorkKind.LATE && preference.favoursLeastUrgent();
            Entry last = order.last();
            LoadedSite site = (least ? order.tailSet(new Entry(last.key(), 0, last.site())) : order)
                    .first()
                    .site();
            remove(site);
            return site;
        });
    }

    /** Whether the address of a site that was taken can do with another lease. If not, the site is made to wait. */
    public boolean admitAtAddress(LoadedSite site, long now) {
        return addressLimit.admit(site, now);
    }

    public List<LoadedSite> expiredLeases(long now) {
        return nextExpiry() > now
                ? List.of()
                : leased.order.stream()
                        .takeWhile(entry -> entry.key() <= now)
                        .map(Entry::site)
                        .toList();
    }

    public boolean allows(WorkKind kind) {
        return allowed.contains(kind);
    }

    public int readyCount(WorkKind kind) {
        return readyFor(kind).order.size();
    }

    public boolean hasReady() {
        return ready.values().stream().anyMatch(sites -> !sites.order.isEmpty());
    }

    /** The urgency of the most valuable late visit that could be made now, or -1. */
    public int bestUrgency() {
        return best(WorkKind.LATE);
    }

    /** The level of the most important first fetch that could be made now, or -1. */
    public int bestLevel() {
        return best(WorkKind.DISCOVERY);
    }

    public int leases() {
        return leased.order.size();
    }

    public long nextWorkAt() {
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
        long periodEnd = (long) ((Math.floor(now / interval) + 1) * interval - politeness.downloadMs(site));
        return Math.min(periodEnd, site.has(SiteQueue.TIMELY) ? site.pace().getRevisitByMs() : now);
    }

    private int best(WorkKind kind) {
        NavigableSet<Entry> order = readyFor(kind).order;
        return order.isEmpty() ? -1 : (int) (-order.first().key() / 2);
    }

    private SortedSites readyFor(WorkKind kind) {
        return requireNonNull(ready.get(kind));
    }
}
