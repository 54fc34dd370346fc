package dev.perennial.internal.scheduler.site;

import dev.perennial.internal.proto.Checkpoint;
import dev.perennial.internal.proto.ParkedSite;
import dev.perennial.internal.proto.SiteState;
import dev.perennial.internal.scheduler.checkpoint.DirtyTrackingMap;
import dev.perennial.internal.scheduler.checkpoint.PendingEffects;
import dev.perennial.internal.scheduler.checkpoint.RecoveredState;
import dev.perennial.internal.scheduler.queue.QueuePool;
import dev.perennial.internal.store.RecordDecoder;
import dev.perennial.internal.store.RowKey;
import dev.perennial.internal.store.StoreTable;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;

/**
 * The sites of a partition. Those used most recently are in memory and in the journal; the others are parked in the
 * store with their queues, so memory does not grow with their number.
 */
public final class SiteCache {
    private final QueuePool pool;
    private final PendingEffects effects;
    private final Consumer<LoadedSite> onLoad;
    private final DirtyTrackingMap<String, LoadedSite> resident = new DirtyTrackingMap<>();
    private final Set<LoadedSite> changed = new LinkedHashSet<>();

    /** {@code onLoad} sees each site as it comes into memory. */
    public SiteCache(QueuePool pool, PendingEffects effects, RecoveredState recovered, Consumer<LoadedSite> onLoad) {
        this.pool = pool;
        this.effects = effects;
        this.onLoad = onLoad;
        recovered.sites().forEach(this::load);
    }

    /** Reads those that are parked in one go, so that the calls that follow need no read. */
    public void prefetch(Collection<String> hosts) {
        effects.prefetch(hosts.stream()
                .filter(host -> resident.get(host) == null)
                .distinct()
                .map(SiteCache::keyOf)
                .toList());
    }

    /** Returns the site to be changed, if the crawl has ever had it. */
    public Optional<LoadedSite> find(String host) {
        LoadedSite site = resident.get(host);
        if (site != null) {
            return Optional.of(touch(site));
        }
        return effects.get(keyOf(host)).map(row -> {
            ParkedSite parked = RecordDecoder.parse(ParkedSite.parser(), row);
            parked.getLanesList().forEach(pool::unpark);
            return load(parked.getSite());
        });
    }

    /** Returns the site to be changed, making it if it is new. */
    public LoadedSite get(String host) {
        return find(host).orElseGet(() -> {
            effects.urlIndexCache().noteNewSite(host);
            return load(SiteState.newBuilder().setHost(host).build());
        });
    }

    /** Notes that a site in memory is about to be changed. */
    public LoadedSite touch(LoadedSite site) {
        resident.putLast(site.host(), site);
        changed.add(site);
        return site;
    }

    /** Hands over the sites that were handed out for changes since the last call. */
    public List<LoadedSite> takeChanged() {
        List<LoadedSite> sites = List.copyOf(changed);
        changed.clear();
        return sites;
    }

    public Collection<LoadedSite> inMemory() {
        return resident.values();
    }

    /** The least recently used sites beyond a limit. One under a lease stays. */
    public List<LoadedSite> evictionCandidates(int limit) {
        List<LoadedSite> surplus = new ArrayList<>();
        for (Iterator<LoadedSite> oldest = resident.values().iterator();
                oldest.hasNext() && resident.size() - surplus.size() > limit; ) {
            LoadedSite site = oldest.next();
            if (!site.state().hasLease()) {
                surplus.add(site);
            }
        }
        return surplus;
    }

    public void park(LoadedSite site) {
        ParkedSite.Builder parked = ParkedSite.newBuilder().setSite(site.toState());
        site.detachQueues().forEach(queue -> parked.addLanes(pool.park(queue)));
        effects.put(keyOf(site.host()), parked.build().toByteString());
        resident.remove(site.host());
    }

    public boolean hasChanges() {
        return resident.hasChanges();
    }

    public void saveTo(Checkpoint.Builder checkpoint, boolean snapshot) {
        resident.drain(snapshot, checkpoint::addRemovedSites, site -> checkpoint.addSites(site.toState()));
    }

    private LoadedSite load(SiteState state) {
        LoadedSite site = touch(new LoadedSite(state, pool));
        onLoad.accept(site);
        return site;
    }

    private static RowKey keyOf(String host) {
        return RowKey.of(StoreTable.SITES, host, "site");
    }
}
