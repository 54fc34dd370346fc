package dev.perennial.internal.bench.sat;

import com.google.common.net.HostAndPort;
import dev.perennial.internal.bench.DiskUsage;
import dev.perennial.internal.scheduler.queue.BucketResolution;
import dev.perennial.internal.store.RowStore;
import dev.perennial.internal.store.cassandra.CassandraAddress;
import dev.perennial.internal.store.cassandra.CassandraStore;
import dev.perennial.internal.store.rocksdb.RocksStore;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;

/** Compares ways of storing pages until their next visit, on one real store. See docs/benchmarks.md. */
@CommandLine.Command(name = "sat", mixinStandardHelpOptions = true, showDefaultValues = true)
public final class SatBenchmark implements Runnable {
    enum Method {
        SAT_L,
        LINEAR_SAT,
        ROW_QUEUE,
        URL_TABLE
    }

    @CommandLine.Option(names = "--cassandra", description = "HOST:PORT; without it, RocksDB in --dir.")
    private @Nullable String cassandra;

    @CommandLine.Option(
            names = "--dir",
            required = true,
            description = "RocksDB's directory, or Cassandra's data, for its size.")
    private Path directory = Path.of("");

    @CommandLine.Option(names = "--records", split = ",")
    private List<Long> sizes = List.of(1_500_000L, 15_000_000L);

    @CommandLine.Option(names = "--loads", split = ",")
    private List<IntervalMix> loads = List.of(IntervalMix.values());

    @CommandLine.Option(names = "--methods", split = ",")
    private List<Method> methods = List.of(Method.values());

    @CommandLine.Option(names = "--longest", description = "The longest interval, in units.")
    private int longest = 9_600;

    @CommandLine.Option(names = "--units", description = "Time units to process.")
    private int units = 30;

    @CommandLine.Option(names = "--seconds", description = "Stop a measurement after this long.")
    private int seconds = 20;

    @CommandLine.Option(names = "--disk-every", description = "Print the size of --dir every so many units.")
    private int diskEvery = Integer.MAX_VALUE;

    public static void main(String[] args) {
        System.exit(new CommandLine(new SatBenchmark())
                .setCaseInsensitiveEnumValuesAllowed(true)
                .execute(args));
    }

    @Override
    public void run() {
        try (RowStore store = cassandra == null
                ? RocksStore.open(directory)
                : CassandraStore.open(new CassandraAddress(
                        List.of(HostAndPort.fromString(cassandra)), "sat_benchmark", Optional.empty()))) {
            System.out.println("method      load     records  fill s    visits  units  visits/s");
            for (long size : sizes) {
                for (IntervalMix intervalMix : loads) {
                    for (Method method : methods) {
                        // Each run has rows of its own, also in a store that earlier runs have used.
                        measure(
                                recordStore(method, store, new SplittableRandom().nextInt(Integer.MAX_VALUE)),
                                method,
                                intervalMix,
                                size);
                    }
                }
            }
        }
    }

    private static DueRecordStore recordStore(Method method, RowStore store, int run) {
        return switch (method) {
            case SAT_L -> new TimeBucketStore(store, run, BucketResolution.logarithmic(1));
            case LINEAR_SAT -> new TimeBucketStore(store, run, (due, now) -> due);
            case ROW_QUEUE -> new RowQueueStore(store, run);
            case URL_TABLE -> new UrlTableStore(store, run);
        };
    }

    private void measure(DueRecordStore dueRecordStore, Method method, IntervalMix intervalMix, long size) {
        RecordPopulation population = new RecordPopulation(intervalMix, size, longest);
        long began = System.nanoTime();
        dueRecordStore.fill(population);
        long filled = System.nanoTime();
        long visits = 0;
        for (int now = 1; now <= units && secondsSince(filled) < seconds; ) {
            int some = dueRecordStore.visitSome(now);
            if (some >= 0) {
                visits += some;
            } else if (now++ % diskEvery == 0) {
                System.out.printf("  after %d units: %,d MB on disk%n", now - 1, DiskUsage.of(directory) / 1_000_000);
            }
        }
        System.out.printf(
                "%-11s %-6s %9d %7.0f %9d %6.1f %9.0f%n",
                method,
                intervalMix,
                size,
                (filled - began) / 1e9,
                visits,
                visits / population.visitsPerUnit(),
                visits / secondsSince(filled));
    }

    private static double secondsSince(long nanos) {
        return (System.nanoTime() - nanos) / 1e9;
    }
}
