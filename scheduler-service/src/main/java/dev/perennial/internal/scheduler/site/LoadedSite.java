package dev.perennial.internal.scheduler.site;

import static java.util.Objects.requireNonNull;

import dev.perennial.internal.policy.order.UrlPriority;
import dev.perennial.internal.proto.LevelCounts;
import dev.perennial.internal.proto.Pace;
import dev.perennial.internal.proto.PageState;
import dev.perennial.internal.proto.QueueState;
import dev.perennial.internal.proto.SiteCounts;
import dev.perennial.internal.proto.SiteModel;
import dev.perennial.internal.proto.SiteState;
import dev.perennial.internal.scheduler.queue.ChunkQueue;
import dev.perennial.internal.scheduler.queue.QueuePool;
import dev.perennial.internal.store.RecordDecoder;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** A host that is in memory, with its queues of pages. Whoever changes one must have got it from {@link SiteCache}. */
public final class LoadedSite {
    private final SiteState.Builder state;
    private final QueuePool pool;
    private final Map<SiteQueue, ChunkQueue> queues = new HashMap<>(4);

    LoadedSite(SiteState stored, QueuePool pool) {
        this.pool = pool;
        state = stored.toBuilder().clearLanes();
        stored.getLanesMap().forEach((number, queue) -> queues.put(new SiteQueue(number), pool.get(queue)));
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
        queues.computeIfAbsent(siteQueue, unused -> pool.create(QueueState.Kind.KIND_LANE, 0))
                .add(page.toByteString());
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
        ChunkQueue queue = queues.get(siteQueue);
        return queue == null ? 0 : queue.size();
    }

    public PageState peek(SiteQueue siteQueue) {
        return RecordDecoder.parse(
                PageState.parser(), requireNonNull(queues.get(siteQueue)).peek());
    }

    public void discardFirst(SiteQueue siteQueue) {
        ChunkQueue queue = requireNonNull(queues.get(siteQueue));
        queue.take();
        if (queue.isEmpty()) {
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
        detach(siteQueue).ifPresent(ChunkQueue::discard);
    }

    /** Takes one queue out of the site and returns it. */
    public Optional<ChunkQueue> detach(SiteQueue siteQueue) {
        return Optional.ofNullable(queues.remove(siteQueue));
    }

    /** Takes all queues out of the site and returns them. */
    public List<ChunkQueue> detachQueues() {
        List<ChunkQueue> detached = queues.values().stream()
                .sorted(Comparator.comparingLong(ChunkQueue::id))
                .toList();
        queues.clear();
        return detached;
    }

    SiteState toState() {
        queues.forEach((siteQueue, queue) -> state.putLanes(siteQueue.number(), queue.id()));
        SiteState built = state.build();
        state.clearLanes();
        return built;
    }
}
