package dev.perennial.internal.scheduler.site;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.Streams;
import dev.perennial.internal.core.collection.CrawlCollection;
import dev.perennial.internal.core.collection.Memberships;
import dev.perennial.internal.policy.order.UrlPriority;
import dev.perennial.internal.proto.LevelCounts;
import dev.perennial.internal.proto.Pace;
import dev.perennial.internal.proto.PageState;
import dev.perennial.internal.proto.QueueState;
import dev.perennial.internal.proto.SiteCookies;
import dev.perennial.internal.proto.SiteCounts;
import dev.perennial.internal.proto.SiteModel;
import dev.perennial.internal.proto.SiteRules;
import dev.perennial.internal.proto.SiteState;
import dev.perennial.internal.scheduler.queue.ChunkQueue;
import dev.perennial.internal.scheduler.queue.QueuePool;
import dev.perennial.internal.store.RecordDecoder;
import java.util.ArrayDeque;
import java.util.Collections;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;

/** A host that is in memory, with its queues of pages. Whoever changes one must have got it from {@link SiteCache}. */
public final class LoadedSite {
    /** Part of the stored format. */
    private static final int NUMBERS_PER_COLLECTION = 4_096;

    private final SiteState.Builder state;
    private final QueuePool pool;
    /** A queue that is split has a part for each collection, and the parts take turns. */
    private final Map<SiteQueue, Deque<ChunkQueue>> queues = new HashMap<>(4);

    LoadedSite(SiteState stored, QueuePool pool) {
        this.pool = pool;
        state = stored.toBuilder().clearLanes();
        stored.getLanesMap()
                .forEach((number, queue) ->
                        partsOf(new SiteQueue(number % NUMBERS_PER_COLLECTION)).add(pool.get(queue)));
    }

    public String host() {
        return state.getHost();
    }

    public SiteState.Builder state() {
        return state;
    }

    public Pace.Builder pace() {
        return state.getPaceBuilder();
    }

    public SiteCounts.Builder counts() {
        return state.getCountsBuilder();
    }

    public SiteRules.Builder rules() {
        return state.getRulesBuilder();
    }

    public SiteModel model() {
        return state.getKnowledge().getModel();
    }

    public void setModel(SiteModel model) {
        state.setKnowledge(state.getKnowledge().toBuilder().setModel(model));
    }

    /** Whether a capture has the site to itself. */
    public boolean isHeld(long now) {
        return state.hasHold() && state.getHoldOrBuilder().getRequestOrBuilder().getUntilMs() > now;
    }

    public LevelCounts.Builder levels() {
        return counts().getLevelsBuilder();
    }

    /** The highest level at which a URL waits, or -1. */
    public int bestWaitingLevel() {
        if (!state.getCountsOrBuilder().hasLevels()) {
            return -1;
        }
        return state.getCountsOrBuilder().getLevelsOrBuilder().getWaitingMap().keySet().stream()
                .mapToInt(Integer::intValue)
                .max()
                .orElse(-1);
    }

    /** That level as it compares with those of other sites. */
    public int adjustedWaitingLevel() {
        return Math.min(
                UrlPriority.LEVELS - 1,
                bestWaitingLevel()
                        + state.getCountsOrBuilder().getLevelsOrBuilder().getHeadStart());
    }

    /**
     * The level of the site's next first fetch, if it has any. A page that is already queued ranks above all waiting
     * URLs.
     */
    public int discoveryLevel() {
        return has(SiteQueue.NEW)
                        || frontQueue().isPresent()
                        || state.getErrandsCount() > 0
                        || state.hasHold()
                        || bestWaitingLevel() < 0
                ? UrlPriority.LEVELS
                : adjustedWaitingLevel();
    }

    /** The URLs that the page limit excludes. */
    public long excludedUrls() {
        if (!state.getCountsOrBuilder().hasLevels()) {
            return 0;
        }
        return state.getCountsOrBuilder().getLevelsOrBuilder().getOutsideMap().values().stream()
                .mapToLong(Long::longValue)
                .sum();
    }

    public int era() {
        return state.getSupersessionsOrBuilder().getEra();
    }

    /** Whether the record dates from before the site was last removed. */
    public boolean predatesRemoval(PageState page) {
        return page.getGeneration() >>> Integer.SIZE < era();
    }

    public long supersededRecords() {
        return state.getSupersessionsOrBuilder().getHashesCount()
                + state.getSupersessionsOrBuilder().getUnlisted();
    }

    public long pages() {
        return counts().getRecords() - supersededRecords();
    }

    public void add(SiteQueue siteQueue, PageState page) {
        Deque<ChunkQueue> parts = partsOf(siteQueue);
        int collection = collectionOf(siteQueue, page, parts);
        for (ChunkQueue part : parts) {
            if (part.slot() == collection) {
                part.add(page.toByteString());
                return;
            }
        }
        ChunkQueue part = pool.create(QueueState.Kind.KIND_LANE, collection);
        part.add(page.toByteString());
        parts.add(part);
    }

    /** A first fetch serves all of a page's collections, so it waits with the one that has the least backlog. */
    private static int collectionOf(SiteQueue siteQueue, PageState page, Deque<ChunkQueue> parts) {
        if (!siteQueue.isSplitByCollection()) {
            return CrawlCollection.DEFAULT_ID;
        }
        if (page.getMembershipsCount() < 2 || !siteQueue.equals(SiteQueue.NEW)) {
            return page.getPlannedFor();
        }
        return Collections.min(
                Memberships.idsOf(page),
                Comparator.comparingLong(id -> parts.stream()
                        .filter(part -> part.slot() == id)
                        .mapToLong(ChunkQueue::size)
                        .sum()));
    }

    /** The collections that have pages here. */
    public List<Integer> collections() {
        return Memberships.orDefault(
                state.getCollectionPagesCount() == 0
                        ? List.of()
                        : List.copyOf(state.getCollectionPagesMap().keySet()));
    }

    /** Counts a page that joins or leaves a collection. A new page must be counted here before its record is. */
    public void countMember(int collection, int change) {
        if (state.getCollectionPagesCount() == 0) {
            if (collection == CrawlCollection.DEFAULT_ID) {
                return;
            }
            if (pages() > 0) {
                state.putCollectionPages(CrawlCollection.DEFAULT_ID, pages());
            }
        }
        long count = state.getCollectionPagesOrDefault(collection, 0) + change;
        if (count > 0) {
            state.putCollectionPages(collection, count);
        } else {
            state.removeCollectionPages(collection);
        }
    }

    /** The collections that have a page here that is more than a requisite, each with the listed seed that led here. */
    public Map<Integer, Integer> inScopeOf() {
        Map<Integer, Integer> rootSeeds = new TreeMap<>(state.getInScopeOfMap());
        if (state.getInScope()) {
            rootSeeds.put(CrawlCollection.DEFAULT_ID, 0);
        }
        rootSeeds.keySet().retainAll(collections());
        return rootSeeds;
    }

    /** Returns whether the collection is new among others that have the site in scope. */
    public boolean bringIntoScope(int collection, int rootSeed) {
        boolean known =
                collection == CrawlCollection.DEFAULT_ID ? state.getInScope() : state.containsInScopeOf(collection);
        boolean others = state.getInScope() || state.getInScopeOfCount() > 0;
        if (collection == CrawlCollection.DEFAULT_ID) {
            state.setInScope(true);
        } else {
            state.putInScopeOf(collection, rootSeed);
        }
        return !known && others;
    }

    public long pagesOf(int collection) {
        return state.getCollectionPagesCount() == 0 && collection == CrawlCollection.DEFAULT_ID
                ? pages()
                : state.getCollectionPagesOrDefault(collection, 0);
    }

    public boolean has(SiteQueue siteQueue) {
        return queues.containsKey(siteQueue);
    }

    /** The queue that goes before all kinds of work, if there is one. */
    public Optional<SiteQueue> frontQueue() {
        return has(SiteQueue.REQUESTED)
                ? Optional.of(SiteQueue.REQUESTED)
                : Optional.of(SiteQueue.RETURNED).filter(this::has);
    }

    public long size(SiteQueue siteQueue) {
        Deque<ChunkQueue> parts = queues.get(siteQueue);
        if (parts == null) {
            return 0;
        }
        long size = 0;
        for (ChunkQueue part : parts) {
            size += part.size();
        }
        return size;
    }

    public PageState peek(SiteQueue siteQueue) {
        return RecordDecoder.parse(
                PageState.parser(),
                requireNonNull(queues.get(siteQueue)).getFirst().peek());
    }

    public void discardFirst(SiteQueue siteQueue) {
        Deque<ChunkQueue> parts = requireNonNull(queues.get(siteQueue));
        ChunkQueue part = parts.removeFirst();
        part.take();
        if (!part.isEmpty()) {
            parts.addLast(part);
        } else if (parts.isEmpty()) {
            queues.remove(siteQueue);
        }
    }

    /** The urgencies of the late queues that hold pages, one bit each. */
    public int urgencies() {
        int bits = 0;
        for (int urgency = 0; urgency < SiteQueue.URGENCIES; urgency++) {
            bits |= has(SiteQueue.late(urgency)) ? 1 << urgency : 0;
        }
        return bits;
    }

    public long dueRevisits() {
        long due = size(SiteQueue.TIMELY) + size(SiteQueue.REQUESTED);
        for (int urgency = 0; urgency < SiteQueue.URGENCIES; urgency++) {
            due += size(SiteQueue.late(urgency));
        }
        return due;
    }

    /** Drops a queue unread, if it is there. */
    public void discard(SiteQueue siteQueue) {
        detach(siteQueue).forEach(ChunkQueue::discard);
    }

    /** Takes one queue out of the site and returns its parts. */
    public List<ChunkQueue> detach(SiteQueue siteQueue) {
        Deque<ChunkQueue> parts = queues.remove(siteQueue);
        return parts == null ? List.of() : List.copyOf(parts);
    }

    /** Takes all queues out of the site and returns them. */
    public List<ChunkQueue> detachQueues() {
        List<ChunkQueue> detached = queues.values().stream()
                .flatMap(Deque::stream)
                .sorted(Comparator.comparingLong(ChunkQueue::id))
                .toList();
        queues.clear();
        return detached;
    }

    SiteState toState() {
        queues.forEach((siteQueue, parts) -> parts.forEach(
                part -> state.putLanes(siteQueue.number() + NUMBERS_PER_COLLECTION * (int) part.slot(), part.id())));
        SiteState built = state.build();
        state.clearLanes();
        return built;
    }

    private Deque<ChunkQueue> partsOf(SiteQueue siteQueue) {
        return queues.computeIfAbsent(siteQueue, unused -> new ArrayDeque<>(1));
    }

    /** Why the last form login failed, if it did. */
    public Optional<String> loginFailure() {
        return Streams.findLast(state.getCookies().getLoginsList().stream())
                .map(SiteCookies.Login::getFailure)
                .filter(failure -> !failure.isEmpty());
    }
}
