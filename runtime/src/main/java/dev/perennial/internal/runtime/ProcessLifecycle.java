package dev.perennial.internal.runtime;

import dev.perennial.internal.runtime.backend.BackendConfig;
import dev.perennial.internal.runtime.backend.CrawlBackend;
import dev.perennial.internal.runtime.monitor.HealthState;
import dev.perennial.internal.runtime.monitor.MonitorSettings;
import dev.perennial.internal.runtime.monitor.ProcessKind;
import dev.perennial.internal.runtime.monitor.ProcessMonitor;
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
    public static void serve(ProcessKind processKind, ProcessContext context, Consumer<ProcessLifecycle> body) {
        Runnable work = () -> run(processKind, context, body);
        if (context.backendConfig().isCluster()) {
            DrainTimeout.within(DRAIN_LIMIT, context.stopSignal().get(), work);
        } else {
            work.run();
        }
    }

    /** Returns without calling {@code body} if the process is told to stop while it waits for its servers. */
    public static void run(ProcessKind processKind, ProcessContext context, Consumer<ProcessLifecycle> body) {
        CompletableFuture<Void> stop = context.stopSignal().get();
        BackendConfig storage = context.backendConfig();
        try (ProcessMonitor monitor = context.settings()
                        .get(MonitorSettings.MONITOR)
                        .map(address -> new ProcessMonitor(address, processKind, storage, context::say))
                        .orElse(null);
                CrawlBackend backend = open(processKind, storage, stop)) {
            if (backend == null) {
                context.say("Stopped before the servers answered.");
                return;
            }
            if (monitor != null) {
                monitor.watch(backend, () -> context.adminOf(backend));
            }
            ProcessLifecycle lifecycle = new ProcessLifecycle(backend, monitor);
            var unused = stop.thenRun(() -> lifecycle.enter(HealthState.Phase.DRAINING));
            body.accept(lifecycle);
        }
    }

    private static @Nullable CrawlBackend open(
            ProcessKind processKind, BackendConfig storage, CompletableFuture<Void> stop) {
        if (!storage.isCluster()) {
            return processKind == ProcessKind.CONSOLE ? CrawlBackend.attach(storage) : CrawlBackend.open(storage);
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
