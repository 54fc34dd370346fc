package dev.perennial.internal.bench.soak;

import dev.perennial.internal.bench.DiskUsage;
import dev.perennial.internal.bench.cluster.ClusterTier;
import dev.perennial.internal.bench.cluster.ProcessCluster;
import dev.perennial.internal.store.StoreTable;
import dev.perennial.internal.testkit.ChildJvm;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import javax.management.JMException;

/** Samples what a soak watches, on a cluster with one of each process. */
final class SoakGauges implements AutoCloseable {
    private static final String KEYSPACE = "perennial";
    private static final Set<StoreTable> VERSION_INDEX = Set.of(StoreTable.VISITS, StoreTable.SHELVES);
    private static final double MB = 1e6;

    private final ProcessCluster cluster;
    private final Map<ClusterTier, JvmProbe> services = new EnumMap<>(ClusterTier.class);
    private final JvmProbe cassandra;
    private final Map<String, SampleSeries> series = new LinkedHashMap<>();

    SoakGauges(ProcessCluster cluster) throws IOException {
        this.cluster = cluster;
        for (ClusterTier tier : ClusterTier.SERVICES) {
            services.put(tier, new JvmProbe(node(tier)));
        }
        cassandra = new JvmProbe(node(ClusterTier.CASSANDRA));
    }

    void sample() throws IOException, JMException {
        for (Map.Entry<ClusterTier, JvmProbe> service : services.entrySet()) {
            flat(service.getKey().label() + " heap MB", service.getValue().liveHeap() / MB);
            flat(service.getKey().label() + " file handles", (double)
                    service.getValue().fileHandles());
        }
        // At a low rate the tables would stay in memory, and the disk would show nothing of compaction.
        cassandra.flush(KEYSPACE);
        cassandra.flush("system", "paxos");
        long state = cassandra.diskBytes("system", "paxos");
        long index = 0;
        for (StoreTable table : StoreTable.values()) {
            long bytes = cassandra.diskBytes(KEYSPACE, table.name().toLowerCase(Locale.ROOT));
            if (VERSION_INDEX.contains(table)) {
                index += bytes;
            } else {
                state += bytes;
            }
        }
        flat("state on disk MB", state / MB);
        flat("of it not journal MB", (state - cassandra.diskBytes(KEYSPACE, "journal")) / MB);
        grows("version index MB", index / MB);
        grows("archive MB", DiskUsage.of(cluster.archiveDirectory()) / MB);
        // Kafka's indexes are sparse files of a fixed length.
        Path logs = node(ClusterTier.KAFKA).directory().resolve("data");
        grows("Kafka logs MB", DiskUsage.of(logs, name -> !name.endsWith("index")) / MB);
    }

    List<SampleSeries> series() {
        return List.copyOf(series.values());
    }

    /** Reads that Cassandra warned of or refused because they passed over too many tombstones. */
    long tombstoneWarnings() throws IOException, JMException {
        long reads = 0;
        for (StoreTable table : StoreTable.values()) {
            for (String metric : List.of("TombstoneWarnings", "TombstoneFailures")) {
                reads += cassandra.tableCount(KEYSPACE, table.name().toLowerCase(Locale.ROOT), metric);
            }
        }
        return reads;
    }

    private void flat(String name, double value) {
        add(name, SampleSeries.Expectation.FLAT, value);
    }

    private void grows(String name, double value) {
        add(name, SampleSeries.Expectation.GROWS, value);
    }

    private void add(String name, SampleSeries.Expectation expectation, double value) {
        series.computeIfAbsent(name, unused -> new SampleSeries(name, expectation, new ArrayList<>()))
                .values()
                .add(value);
    }

    private ChildJvm node(ClusterTier tier) {
        return cluster.nodes(tier).get(0);
    }

    @Override
    public void close() throws IOException {
        cassandra.close();
        for (JvmProbe probe : services.values()) {
            probe.close();
        }
    }
}
