package dev.perennial.internal.scheduler.collection;

import dev.perennial.internal.core.collection.CollectionSet;
import dev.perennial.internal.core.collection.CrawlCollection;
import dev.perennial.internal.policy.budget.DemandCounter;
import dev.perennial.internal.proto.Demand;
import dev.perennial.internal.proto.PartitionStatus;
import dev.perennial.internal.proto.Totals;
import dev.perennial.internal.scheduler.checkpoint.PendingEffects;
import dev.perennial.internal.store.RecordDecoder;
import dev.perennial.internal.store.views.CollectionRows;
import java.time.InstantSource;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/**
 * A partition's counts for each collection, kept by differences. Those that changed are written with each checkpoint, to
 * the rows that the pricing and the operator read. A crawl with one collection keeps none, as the partition's are its.
 */
public final class CollectionTotals {
    /** Of one collection. */
    public static final class Counts {
        private final PartitionStatus.Builder status;
        private final DemandCounter demand;
        private final RateMeter fetches;
        private final RateMeter firstFetches;

        private Counts(PartitionStatus stored, long now) {
            status = stored.toBuilder();
            demand = DemandCounter.from(stored.getDemand());
            fetches = new RateMeter(now);
            firstFetches = new RateMeter(now);
        }

        public Totals.Builder totals() {
            return status.getTotalsBuilder();
        }

        public DemandCounter demand() {
            return demand;
        }

        public void fetched(boolean first, long now) {
            fetches.mark(now);
            if (first) {
                firstFetches.mark(now);
            }
        }
    }

    private final PendingEffects effects;
    private final int partition;
    private final InstantSource clock;
    private final Map<Integer, Counts> loaded = new HashMap<>();
    private final Set<Integer> changed = new TreeSet<>();
    private boolean counting;

    public CollectionTotals(PendingEffects effects, int partition, InstantSource clock) {
        this.effects = effects;
        this.partition = partition;
        this.clock = clock;
    }

    /** Begins to count once there are several collections, from the partition's counts so far. */
    public void follow(CollectionSet collections, Totals.Builder partitionTotals, Supplier<Demand> demand) {
        if (counting || !collections.hasSeveral()) {
            return;
        }
        counting = true;
        effects.prefetch(IntStream.range(0, collections.nextId())
                .mapToObj(id -> CollectionRows.statusKey(id, partition))
                .toList());
        if (effects.get(CollectionRows.statusKey(CrawlCollection.DEFAULT_ID, partition))
                .isEmpty()) {
            PartitionStatus sofar = PartitionStatus.newBuilder()
                    .setTotals(partitionTotals)
                    .setDemand(demand.get())
                    .build();
            loaded.put(CrawlCollection.DEFAULT_ID, new Counts(sofar, clock.millis()));
            changed.add(CrawlCollection.DEFAULT_ID);
        }
    }

    public boolean isCounting() {
        return counting;
    }

    public void update(int collection, Consumer<Counts> change) {
        if (counting) {
            changed.add(collection);
            change.accept(countsOf(collection));
        }
    }

    /** The version of the collection whose listed seeds this partition has taken in. */
    public int seededVersion(int collection) {
        return countsOf(collection).status.getSeededVersion();
    }

    public void setSeededVersion(int collection, int version) {
        changed.add(collection);
        countsOf(collection).status.setSeededVersion(version);
    }

    public boolean hasChanges() {
        return !changed.isEmpty();
    }

    /** Adds the rows to the next checkpoint. Politeness is not split by collection, so each is told the whole capacity. */
    public void save(double discoveryCapacity) {
        long now = clock.millis();
        for (int id : changed) {
            Counts counts = countsOf(id);
            counts.totals().setDiscoveryCapacity(discoveryCapacity);
            counts.status
                    .setPartition(partition)
                    .setReportedMs(now)
                    .setDemand(counts.demand.toProto())
                    .setFetchesPerSecond(counts.fetches.perSecond(now))
                    .setFirstFetchesPerSecond(counts.firstFetches.perSecond(now));
            effects.put(
                    CollectionRows.statusKey(id, partition),
                    counts.status.build().toByteString());
        }
        changed.clear();
    }

    private Counts countsOf(int collection) {
        return loaded.computeIfAbsent(
                collection,
                id -> new Counts(
                        effects.get(CollectionRows.statusKey(id, partition))
                                .map(row -> RecordDecoder.parse(PartitionStatus.parser(), row))
                                .orElse(PartitionStatus.getDefaultInstance()),
                        clock.millis()));
    }
}
