package dev.perennial.internal.cli.monitor;

import com.google.common.base.Suppliers;
import com.google.common.net.InetAddresses;
import com.google.common.util.concurrent.ThreadFactoryBuilder;
import dev.perennial.internal.bus.Backend;
import dev.perennial.internal.bus.BackendConfig;
import dev.perennial.internal.bus.Bus;
import dev.perennial.internal.cli.Invocation;
import dev.perennial.internal.console.read.ConsoleCollectionConfig;
import dev.perennial.internal.console.read.CrawlAccess;
import dev.perennial.internal.console.read.StatusReader;
import dev.perennial.internal.store.Layouts;
import dev.perennial.internal.store.Outage;
import dev.perennial.internal.store.Store;
import java.lang.management.ManagementFactory;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The health and metrics of one process, from before it has reached its servers until it has drained. */
final class Monitor implements AutoCloseable {
    private static final Duration PROBE_EVERY = Duration.ofSeconds(2);

    private final Duty duty;
    private final BackendConfig storage;
    private final ConsoleCollectionConfig collection;
    private final Invocation invocation;
    private final Tally tally = new Tally();
    private final Health health = new Health(System::nanoTime, Outage::current);
    // A thread for each server and one for the status, so that a silent server hides nothing about the other.
    private final ScheduledExecutorService background = Executors.newScheduledThreadPool(
            3,
            new ThreadFactoryBuilder()
                    .setNameFormat("monitor-probe-%d")
                    .setDaemon(true)
                    .build());
    private final MonitorServer server;
    private volatile @Nullable StatusSampler status;
    private @Nullable Metrics metrics;

    Monitor(
            InetSocketAddress address,
            Duty duty,
            BackendConfig storage,
            ConsoleCollectionConfig collection,
            Invocation invocation) {
        this.duty = duty;
        this.storage = storage;
        this.collection = collection;
        this.invocation = invocation;
        server = new MonitorServer(address, this::whyNotAlive, health::whyNotReady, this::scrape);
        invocation.say("Health and metrics are at http://" + InetAddresses.toUriString(address.getAddress()) + ":"
                + server.port() + "/");
    }

    /** Must come before the roles take the bus and the store from the backend. */
    void watch(Backend backend) {
        Bus bus = backend.bus();
        Store store = backend.store();
        if (storage.isCluster()) {
            probe("Kafka", backend::checkBus);
        }
        if (duty.usesStore()) {
            probe(storage.isCluster() ? "Cassandra" : "the store", () -> Layouts.read(store));
        }
        if (duty.reportsWholeCrawl()) {
            Supplier<StatusReader> reader = Suppliers.memoize(() -> CrawlAccess.of(
                            bus, store, backend.archiveDirectory(), storage.isCluster(), collection, invocation.clock())
                    .status());
            status = new StatusSampler(() -> reader.get().read(), background);
        }
        backend.decorate(new MeteredBus(bus, tally, health), new MeteredStore(store, tally));
    }

    void enter(Health.Phase phase) {
        health.enter(phase);
    }

    private void probe(String server, Runnable request) {
        // It has just answered the backend.
        health.probed(server, Optional.empty());
        Runnable probe = () -> {
            try {
                request.run();
                health.probed(server, Optional.empty());
            } catch (RuntimeException e) {
                health.probed(server, Optional.of(String.valueOf(e.getMessage())));
            }
        };
        var unused = background.scheduleWithFixedDelay(probe, 0, PROBE_EVERY.toMillis(), TimeUnit.MILLISECONDS);
    }

    private List<String> whyNotAlive() {
        List<String> problems = new ArrayList<>(health.whyNotAlive());
        long[] deadlocked = ManagementFactory.getThreadMXBean().findDeadlockedThreads();
        if (deadlocked != null) {
            problems.add(deadlocked.length + " threads are deadlocked");
        }
        return problems;
    }

    private String scrape() {
        return metrics().scrape(Optional.ofNullable(status).flatMap(StatusSampler::sample));
    }

    /** Made for the first scrape, so that the start does not wait for Micrometer's classes. */
    private synchronized Metrics metrics() {
        if (metrics == null) {
            metrics = new Metrics(duty, tally, health, storage.data());
        }
        return metrics;
    }

    @Override
    public synchronized void close() {
        server.close();
        background.shutdownNow();
        if (metrics != null) {
            metrics.close();
        }
    }
}
