package dev.perennial.internal.scheduler.site;

import static java.util.Objects.requireNonNull;

import dev.perennial.internal.policy.order.Merit;
import dev.perennial.internal.proto.LevelCounts;
import dev.perennial.internal.proto.Pace;
import dev.perennial.internal.proto.PageState;
import dev.perennial.internal.proto.QueueState;
import dev.perennial.internal.proto.SiteCounts;
import dev.perennial.internal.proto.SiteModel;
import dev.perennial.internal.proto.SiteState;
import dev.perennial.internal.scheduler.queue.ChunkQueue;
import dev.perennial.internal.scheduler.queue.QueuePool;
import dev.perennial.internal.store.Records;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** A host that is in memory, with its queues of pages. Whoever changes one must have got it from {@link Sites}. */
public final class Site {
    private final SiteState.Builder state;
    private final QueuePool pool;
    private final Map<Lane, ChunkQueue> lanes = new HashMap<>(4);

    Site(SiteState stored, QueuePool pool) {
        this.pool = pool;
        state = stored.toBuilder().clearLanes();
        stored.getLanesMap().forEach((lane, queue) -> lanes.put(new Lane(lane), pool.get(queue)));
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
    public int bestWaiting() {
        if (!state.getCountsOrBuilder().hasLevels()) {
            return -1;
        }
        return state.getCountsOrBuilder().getLevelsOrBuilder().getWaitingMap().keySet().stream()
                .mapToInt(Integer::intValue)
                .max()
                .orElse(-1);
    }

    /** That level as it compares with those of other sites. */
    public int waitingLevel() {
        return Math.min(
                Merit.LEVELS - 1,
                bestWaiting() + state.getCountsOrBuilder().getLevelsOrBuilder().getHeadStart());
    }

    /** The level of the site's next first fetch, if it has any. A page with a record is above all that wait. */
    public int discoveryLevel() {
        return has(Lane.NEW)
                        || frontLane().isPresent()
                        || state.getErrandsCount() > 0
                        || state.hasHold()
                        || bestWaiting() < 0
                ? Merit.LEVELS
                : waitingLevel();
    }

    /** URLs that are kept out of the collection. */
    public long outsiders() {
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

    public long voidRecords() {
        return state.getSupersessionsOrBuilder().getHashesCount()
                + state.getSupersessionsOrBuilder().getUnlisted();
    }

    public long pages() {
        return counts().getRecords() - voidRecords();
    }

    public void add(Lane lane, PageState page) {
        lanes.computeIfAbsent(lane, unused -> pool.create(QueueState.Kind.KIND_LANE, 0))
                .add(page.toByteString());
    }

    public boolean has(Lane lane) {
        return lanes.containsKey(lane);
    }

    /** The lane that goes before all kinds of work, if there is one. */
    public Optional<Lane> frontLane() {
        return has(Lane.REQUESTED)
                ? Optional.of(Lane.REQUESTED)
                : Optional.of(Lane.RETURNED).filter(this::has);
    }

    public long size(Lane lane) {
        ChunkQueue queue = lanes.get(lane);
        return queue == null ? 0 : queue.size();
    }

    public PageState peek(Lane lane) {
        return Records.parse(PageState.parser(), requireNonNull(lanes.get(lane)).peek());
    }

    public void discardFirst(Lane lane) {
        ChunkQueue queue = requireNonNull(lanes.get(lane));
        queue.take();
        if (queue.isEmpty()) {
            lanes.remove(lane);
        }
    }

    /** The urgencies of the late lanes that hold pages, one bit each. */
    public int urgencies() {
        int bits = 0;
        for (int urgency = 0; urgency < Lane.URGENCIES; urgency++) {
            bits |= has(Lane.late(urgency)) ? 1 << urgency : 0;
        }
        return bits;
    }

    public long dueRevisits() {
        long due = size(Lane.TIMELY) + size(Lane.REQUESTED);
        for (int urgency = 0; urgency < Lane.URGENCIES; urgency++) {
            due += size(Lane.late(urgency));
        }
        return due;
    }

    /** Drops a queue unread, if it is there. */
    public void discard(Lane lane) {
        detach(lane).ifPresent(ChunkQueue::discard);
    }

    /** Gives up one of the site's queues. */
    public Optional<ChunkQueue> detach(Lane lane) {
        return Optional.ofNullable(lanes.remove(lane));
    }

    /** Gives up all of the site's queues. */
    public List<ChunkQueue> detachLanes() {
        List<ChunkQueue> queues = lanes.values().stream()
                .sorted(Comparator.comparingLong(ChunkQueue::id))
                .toList();
        lanes.clear();
        return queues;
    }

    SiteState toState() {
        lanes.forEach((lane, queue) -> state.putLanes(lane.number(), queue.id()));
        SiteState built = state.build();
        state.clearLanes();
        return built;
    }
}
