package dev.perennial.internal.runtime.monitor;

import com.google.common.net.InetAddresses;
import com.google.common.util.concurrent.ThreadFactoryBuilder;
import dev.perennial.internal.admin.CrawlAdmin;
import dev.perennial.internal.bus.MessageBus;
import dev.perennial.internal.runtime.backend.BackendConfig;
import dev.perennial.internal.runtime.backend.CrawlBackend;
import dev.perennial.internal.store.LayoutRow;
import dev.perennial.internal.store.OutageReporter;
import dev.perennial.internal.store.RowStore;
import java.lang.management.ManagementFactory;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The health and metrics of one process, from before it has reached its servers until it has drained. */
public final class ProcessMonitor implements AutoCloseable {
    private static final Duration PROBE_EVERY = Duration.ofSeconds(2);

    private final ProcessKind processKind;
    private final BackendConfig storage;

    private final ProcessCounters counters = new ProcessCounters();
    private final HealthState health = new HealthState(System::nanoTime, OutageReporter::current);
    // A thread for each server and one for the status, so that a silent server hides nothing about the other.
    private final ScheduledExecutorService background = Executors.newScheduledThreadPool(
            3,
            new ThreadFactoryBuilder()
                    .setNameFormat("monitor-probe-%d")
                    .setDaemon(true)
                    .build());
    private final MonitorServer server;
    private volatile @Nullable StatusSampler status;
    private @Nullable ProcessMetrics metrics;

    public ProcessMonitor(
            InetSocketAddress address, ProcessKind processKind, BackendConfig storage, Consumer<String> notices) {
        this.processKind = processKind;
        this.storage = storage;

        server = new MonitorServer(address, this::whyNotAlive, health::whyNotReady, this::scrape);
        notices.accept("Health and metrics are at http://" + InetAddresses.toUriString(address.getAddress()) + ":"
                + server.port() + "/");
    }

    /** Must come before the roles take the bus and the store from the backend. */
    public void watch(CrawlBackend backend, Supplier<CrawlAdmin> admin) {
        MessageBus bus = backend.bus();
        RowStore store = backend.store();
        if (storage.isCluster()) {
            probe("Kafka", backend::checkBus);
        }
        if (processKind.usesStore()) {
            probe(storage.isCluster() ? "Cassandra" : "the store", () -> LayoutRow.read(store));
        }
        if (processKind.reportsWholeCrawl()) {
            // Made before the meters are added, so that scrapes do not count as the process's own work.
            CrawlAdmin crawl = admin.get();
            status = new StatusSampler(() -> CrawlSample.of(crawl), background);
        }
        backend.decorate(new MeteredBus(bus, counters, health), new MeteredStore(store, counters));
    }

    public void enter(HealthState.Phase phase) {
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
    private synchronized ProcessMetrics metrics() {
        if (metrics == null) {
            metrics = new ProcessMetrics(processKind, counters, health, storage.data());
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
