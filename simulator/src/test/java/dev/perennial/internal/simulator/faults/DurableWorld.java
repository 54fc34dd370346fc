package dev.perennial.internal.simulator.faults;

import com.google.protobuf.ByteString;
import dev.perennial.internal.bus.MessageEnvelope;
import dev.perennial.internal.core.order.OrderSettings;
import dev.perennial.internal.core.settings.CrawlSettings;
import dev.perennial.internal.core.settings.Settings;
import dev.perennial.internal.proto.FetchResult;
import dev.perennial.internal.proto.FetchTask;
import dev.perennial.internal.proto.Observation;
import dev.perennial.internal.proto.RecordLocation;
import dev.perennial.internal.proto.SchedulerMessage;
import dev.perennial.internal.scheduler.config.SchedulerSettings;
import dev.perennial.internal.scheduler.partition.PartitionLimits;
import dev.perennial.internal.simulator.crawl.VirtualClock;
import dev.perennial.internal.store.MemoryStore;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;

/** What outlives any process: the topics, the store, the archive and the web. */
final class DurableWorld {
    static final int PARTITIONS = 2;
    static final long SKEW_MS = 2_000;
    static final long DELAY_MS = 200;
    static final long IP_DELAY_MS = 50;
    static final long MIN_INTERVAL_MS = 8_000;
    static final long MAX_INTERVAL_MS = 12_000;
    static final Settings SETTINGS = Settings.DEFAULTS
            .with(CrawlSettings.DELAY, DELAY_MS + "ms")
            .with(CrawlSettings.MIN_INTERVAL, MIN_INTERVAL_MS + "ms")
            .with(CrawlSettings.MAX_INTERVAL, MAX_INTERVAL_MS + "ms")
            .with(CrawlSettings.IP_CONNECTIONS, "1")
            .with(CrawlSettings.IP_DELAY, IP_DELAY_MS + "ms")
            .with(CrawlSettings.FETCH_TIMEOUT, "1s")
            .with(SchedulerSettings.CLOCK_SKEW, SKEW_MS + "ms");

    final VirtualClock virtualClock = new VirtualClock();
    final MemoryStore store = new MemoryStore();
    final Map<RecordLocation, ByteString> archive = new HashMap<>();
    final List<TopicPartitionLog<SchedulerMessage>> inbox = IntStream.range(0, PARTITIONS)
            .mapToObj(partition -> new TopicPartitionLog<SchedulerMessage>(virtualClock, partition))
            .toList();
    final TopicPartitionLog<ByteString> seeds = new TopicPartitionLog<>(virtualClock, 0);
    final TopicPartitionLog<FetchResult> results = new TopicPartitionLog<>(virtualClock, 0);
    final TopicPartitionLog<Observation> observations = new TopicPartitionLog<>(virtualClock, 0);
    final List<FetcherNode> fetchers = new ArrayList<>();
    final RandomGenerator random;
    final FaultInjector faults;
    final RemovedSafeguard removedSafeguard;
    final PartitionLimits limits;
    final Settings settings;
    final EditedCollection edited;
    final TinyWeb web;
    final GuaranteeChecker guarantees;
    int frozen;

    DurableWorld(long seed, RemovedSafeguard removedSafeguard) {
        this.removedSafeguard = removedSafeguard;
        random = new SplittableRandom(seed);
        faults = new FaultInjector(random);
        // So small that sites are parked, buffers flushed and snapshots taken all the time.
        limits = new PartitionLimits(
                1 + random.nextInt(3), 1 + random.nextInt(3), 3 + random.nextInt(4), random.nextInt(8) * 300L);
        // The page limit is high enough for all pages, so that the same pages must be found.
        settings = switch (Math.floorMod(seed, 4)) {
            case 2 -> SETTINGS.with(OrderSettings.ORDER, "pagerank");
            case 3 -> SETTINGS.with(OrderSettings.ORDER, "backlinks").with(OrderSettings.MAX_PAGES, "16");
            default -> SETTINGS;
        };
        edited = new EditedCollection(settings);
        web = new TinyWeb(random, faults);
        guarantees = new GuaranteeChecker(this);
    }

    void publish(MessageEnvelope<?> envelope) {
        guarantees.sent(envelope);
        if (envelope.message() instanceof FetchTask task) {
            if (!faults.occurs(FaultInjector.Kind.LOST_TASK)) {
                int key = removedSafeguard == RemovedSafeguard.NO_ADDRESS_KEY
                        ? random.nextInt(fetchers.size())
                        : envelope.partition(fetchers.size());
                virtualClock.after(latency(), () -> fetchers.get(key).take(task));
            }
            return;
        }
        append(envelope);
        if (faults.occurs(FaultInjector.Kind.DUPLICATE)) {
            virtualClock.after(random.nextLong(20_000), () -> append(envelope));
        }
    }

    private void append(MessageEnvelope<?> envelope) {
        if (envelope.message() instanceof SchedulerMessage message) {
            inbox.get(envelope.partition(PARTITIONS)).append(message, latency());
        } else if (envelope.message() instanceof FetchResult result) {
            results.append(result, latency());
        } else if (envelope.message() instanceof Observation observation) {
            observations.append(observation, latency());
        } else if (envelope.message() instanceof ByteString seed) {
            seeds.append(seed, latency());
        }
    }

    private long latency() {
        return faults.occurs(FaultInjector.Kind.DELAY)
                ? random.nextLong(1L << (8 + random.nextInt(7)))
                : 1 + random.nextInt(10);
    }
}
