package dev.perennial.internal.scheduler.lease;

import static java.util.Objects.requireNonNull;

import dev.perennial.internal.core.collection.CollectionSet;
import dev.perennial.internal.core.collection.CrawlCollection;
import dev.perennial.internal.core.collection.Memberships;
import dev.perennial.internal.core.url.PageUrls;
import dev.perennial.internal.proto.PageState;
import dev.perennial.internal.proto.QueueState;
import dev.perennial.internal.scheduler.collection.CollectionTotals;
import dev.perennial.internal.scheduler.collection.PartitionCollections;
import dev.perennial.internal.scheduler.queue.ChunkQueue;
import dev.perennial.internal.scheduler.queue.QueuePool;
import dev.perennial.internal.scheduler.site.PartitionTotals;
import dev.perennial.internal.scheduler.site.ReadyTimes;
import dev.perennial.internal.scheduler.site.SiteCache;
import dev.perennial.internal.scheduler.site.SiteQueue;
import dev.perennial.internal.store.RecordDecoder;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.IntToDoubleFunction;

/**
 * Holds each of several collections to its own budget, and a paused one to none. A page that comes up while its
 * collection has no token leaves its site's queues, where it would hold up the pages of others, and waits in a queue of
 * the collection. New pages and revisits have one each, and take turns.
 */
public final class CollectionBudgets {
    private static final int MAX_RELEASES_PER_STEP = 1_024;

    private final PartitionCollections collections;
    private final CollectionTotals totals;
    private final QueuePool pool;
    private final SiteCache sites;
    private final Map<Integer, TokenBucket> buckets = new HashMap<>();
    /** By slot: twice the collection's id, plus 1 for revisits. */
    private final NavigableMap<Long, ChunkQueue> waiting = new TreeMap<>();

    private final Set<Integer> revisitsNext = new HashSet<>();
    private IntToDoubleFunction shares = collection -> Double.POSITIVE_INFINITY;

    CollectionBudgets(PartitionCollections collections, CollectionTotals totals, QueuePool pool, SiteCache sites) {
        this.collections = collections;
        this.totals = totals;
        this.pool = pool;
        this.sites = sites;
        pool.ofKind(QueueState.Kind.KIND_BUDGET_WAIT).forEach(queue -> waiting.put(queue.slot(), queue));
    }

    /** Charges a visit to the collection that asked for it. Empty if the page has to wait instead. */
    Optional<PageState> admit(PageState page, long now) {
        CollectionSet all = collections.get();
        if (page.getReread() || (!all.hasSeveral() && all.byDefault().isActive())) {
            return Optional.of(page);
        }
        int payer = payerOf(page, now);
        long slot = 2L * payer + (PartitionTotals.isUnfetched(page) ? 0 : 1);
        if (page.getPaid() && all.get(payer).isActive()) {
            return Optional.of(page.toBuilder().clearPaid().build());
        }
        if (!isWaiting(payer) && bucketOf(payer, now).available() > 0) {
            bucketOf(payer, now).spend(1);
            return Optional.of(page);
        }
        waiting.computeIfAbsent(slot, unused -> pool.create(QueueState.Kind.KIND_BUDGET_WAIT, slot))
                .add(page.toByteString());
        countWaiting(payer);
        return Optional.empty();
    }

    /** Gives the pages back to their sites for which there are tokens now. */
    public void release(IntToDoubleFunction currentShares, long now) {
        shares = currentShares;
        List<PageState> released = new ArrayList<>();
        for (int collection : waitingCollections()) {
            TokenBucket bucket = bucketOf(collection, now);
            int before = released.size();
            while (bucket.available() > 0 && isWaiting(collection) && released.size() < MAX_RELEASES_PER_STEP) {
                bucket.spend(1);
                released.add(take(collection).toBuilder().setPaid(true).build());
            }
            if (released.size() > before) {
                countWaiting(collection);
            }
        }
        sites.prefetch(
                released.stream().map(page -> PageUrls.hostOf(page.getUrl())).toList());
        released.forEach(page -> sites.get(PageUrls.hostOf(page.getUrl())).add(SiteQueue.RETURNED, page));
    }

    public long nextReleaseAt() {
        return waitingCollections().stream()
                .mapToLong(collection -> buckets.containsKey(collection)
                        ? requireNonNull(buckets.get(collection)).nextTokenAt()
                        : 0)
                .min()
                .orElse(ReadyTimes.NEVER);
    }

    /** Hands over all queues, since after an edit their pages may belong to other collections, or to none. */
    public List<ChunkQueue> detachAll() {
        List<ChunkQueue> queues = List.copyOf(waiting.values());
        List<Integer> emptied = waitingCollections();
        waiting.clear();
        emptied.forEach(this::countWaiting);
        return queues;
    }

    /** The pages that await their first fetch in collections that are paused. */
    public long unfetchedPaused() {
        return waiting.values().stream()
                .filter(queue -> queue.slot() % 2 == 0
                        && !collections.get((int) (queue.slot() / 2)).isActive())
                .mapToLong(ChunkQueue::size)
                .sum();
    }

    /** Whether any page waits for a budget, as opposed to a pause. */
    public boolean holdsBack() {
        return waitingCollections().stream()
                .anyMatch(collection -> collections.get(collection).isActive());
    }

    /** A revisit is owed by the collection that planned it. A first fetch serves all alike, so any that can may pay. */
    private int payerOf(PageState page, long now) {
        if (page.getMembershipsCount() < 2
                || (!PartitionTotals.isUnfetched(page)
                        && collections.get(page.getPlannedFor()).isActive())) {
            return page.getPlannedFor();
        }
        return Memberships.idsOf(page).stream()
                .min(Comparator.comparing((Integer id) -> !collections.get(id).isActive())
                        .thenComparing(id -> isWaiting(id) || bucketOf(id, now).available() == 0))
                .orElseThrow();
    }

    private PageState take(int collection) {
        boolean revisit = !waiting.containsKey(2L * collection)
                || (waiting.containsKey(2L * collection + 1) && revisitsNext.contains(collection));
        if (revisit) {
            revisitsNext.remove(collection);
        } else {
            revisitsNext.add(collection);
        }
        long slot = 2L * collection + (revisit ? 1 : 0);
        ChunkQueue queue = requireNonNull(waiting.get(slot));
        PageState page = RecordDecoder.parse(PageState.parser(), queue.take());
        if (queue.isEmpty()) {
            waiting.remove(slot);
        }
        return page;
    }

    private TokenBucket bucketOf(int id, long now) {
        TokenBucket bucket = buckets.computeIfAbsent(id, unused -> new TokenBucket());
        CrawlCollection collection = collections.get(id);
        // The pages of a removed collection must come up once more, to be retired.
        bucket.refill(
                collection.isRemoved()
                        ? Double.POSITIVE_INFINITY
                        : collection.isActive() ? shares.applyAsDouble(id) : 0,
                now);
        return bucket;
    }

    private boolean isWaiting(int collection) {
        return waiting.containsKey(2L * collection) || waiting.containsKey(2L * collection + 1);
    }

    private List<Integer> waitingCollections() {
        return waiting.keySet().stream()
                .map(slot -> (int) (slot / 2))
                .distinct()
                .toList();
    }

    private void countWaiting(int collection) {
        ChunkQueue revisits = waiting.get(2L * collection + 1);
        totals.update(collection, counts -> counts.totals().setDue(revisits == null ? 0 : revisits.size()));
    }
}
