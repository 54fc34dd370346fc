package dev.perennial.internal.cli.monitor;

import dev.perennial.internal.bus.BackendConfig;
import dev.perennial.internal.bus.CrawlBackend;
import dev.perennial.internal.cli.CommandInvocation;
import dev.perennial.internal.console.read.AdminCollectionConfig;
import dev.perennial.internal.core.settings.Settings;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The life of a long-running command: it is monitored, reaches its backend, runs its roles and drains. */
public final class ProcessLifecycle {
    /** Well within the minute that the deployment files allow between SIGTERM and SIGKILL. */
    private static final Duration DRAIN_LIMIT = Duration.ofSeconds(45);

    private final CrawlBackend backend;
    private final @Nullable ProcessMonitor monitor;

    private ProcessLifecycle(CrawlBackend backend, @Nullable ProcessMonitor monitor) {
        this.backend = backend;
        this.monitor = monitor;
    }

    /** Like {@link #run}, for a command that owes no result, so that a stop need not wait for servers that are away. */
    public static void serve(
            ProcessKind processKind, Settings settings, CommandInvocation invocation, Consumer<ProcessLifecycle> body) {
        Runnable work = () -> run(processKind, settings, invocation, body);
        if (BackendConfig.from(settings).isCluster()) {
            DrainTimeout.within(DRAIN_LIMIT, invocation.stopSignal().get(), work);
        } else {
            work.run();
        }
    }

    /** Returns without calling {@code body} if the process is told to stop while it waits for its servers. */
    public static void run(
            ProcessKind processKind, Settings settings, CommandInvocation invocation, Consumer<ProcessLifecycle> body) {
        CompletableFuture<Void> stop = invocation.stopSignal().get();
        BackendConfig storage = BackendConfig.from(settings);
        try (ProcessMonitor monitor = settings.get(MonitorSettings.MONITOR)
                        .map(address -> new ProcessMonitor(
                                address, processKind, storage, AdminCollectionConfig.from(settings), invocation))
                        .orElse(null);
                CrawlBackend backend = open(processKind, storage, stop)) {
            if (backend == null) {
                invocation.say("Stopped before the servers answered.");
                return;
            }
            if (monitor != null) {
                monitor.watch(backend);
            }
            ProcessLifecycle lifecycle = new ProcessLifecycle(backend, monitor);
            var unused = stop.thenRun(() -> lifecycle.enter(HealthState.Phase.DRAINING));
            body.accept(lifecycle);
        }
    }

    private static @Nullable CrawlBackend open(
            ProcessKind processKind, BackendConfig storage, CompletableFuture<Void> stop) {
        if (!storage.isCluster()) {
            return processKind == ProcessKind.CONSOLE ? CrawlBackend.visit(storage) : CrawlBackend.open(storage);
        }
        CompletableFuture<@Nullable CrawlBackend> opened = new CompletableFuture<>();
        Thread thread = new Thread(
                () -> {
                    CrawlBackend backend = CrawlBackend.open(storage);
                    if (!opened.complete(backend)) {
                        backend.close();
                    }
                },
                "connect");
        thread.setUncaughtExceptionHandler((failed, cause) -> opened.completeExceptionally(cause));
        thread.setDaemon(true);
        thread.start();
        var unused = stop.thenRun(() -> {
            if (opened.complete(null)) {
                thread.interrupt();
            }
        });
        return opened.join();
    }

    public CrawlBackend backend() {
        return backend;
    }

    /** Says that the roles have started. */
    public void ready() {
        enter(HealthState.Phase.RUNNING);
    }

    private void enter(HealthState.Phase phase) {
        if (monitor != null) {
            monitor.enter(phase);
        }
    }
}
