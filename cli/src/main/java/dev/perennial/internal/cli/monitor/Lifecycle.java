package dev.perennial.internal.cli.monitor;

import dev.perennial.internal.bus.Backend;
import dev.perennial.internal.bus.BackendConfig;
import dev.perennial.internal.cli.Invocation;
import dev.perennial.internal.console.read.ConsoleCollectionConfig;
import dev.perennial.internal.core.settings.Settings;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The life of a long-running command: it is monitored, reaches its backend, runs its roles and drains. */
public final class Lifecycle {
    /** Well within the minute that the deployment files allow between SIGTERM and SIGKILL. */
    private static final Duration DRAIN_LIMIT = Duration.ofSeconds(45);

    private final Backend backend;
    private final @Nullable Monitor monitor;

    private Lifecycle(Backend backend, @Nullable Monitor monitor) {
        this.backend = backend;
        this.monitor = monitor;
    }

    /** Like {@link #run}, for a command that owes no result, so that a stop need not wait for servers that are away. */
    public static void serve(Duty duty, Settings settings, Invocation invocation, Consumer<Lifecycle> body) {
        Runnable work = () -> run(duty, settings, invocation, body);
        if (BackendConfig.from(settings).isCluster()) {
            Drain.within(DRAIN_LIMIT, invocation.stopSignal().get(), work);
        } else {
            work.run();
        }
    }

    /** Returns without calling {@code body} if the process is told to stop while it waits for its servers. */
    public static void run(Duty duty, Settings settings, Invocation invocation, Consumer<Lifecycle> body) {
        CompletableFuture<Void> stop = invocation.stopSignal().get();
        BackendConfig storage = BackendConfig.from(settings);
        try (Monitor monitor = settings.get(MonitorSettings.MONITOR)
                        .map(address ->
                                new Monitor(address, duty, storage, ConsoleCollectionConfig.from(settings), invocation))
                        .orElse(null);
                Backend backend = open(duty, storage, stop)) {
            if (backend == null) {
                invocation.say("Stopped before the servers answered.");
                return;
            }
            if (monitor != null) {
                monitor.watch(backend);
            }
            Lifecycle lifecycle = new Lifecycle(backend, monitor);
            var unused = stop.thenRun(() -> lifecycle.enter(Health.Phase.DRAINING));
            body.accept(lifecycle);
        }
    }

    private static @Nullable Backend open(Duty duty, BackendConfig storage, CompletableFuture<Void> stop) {
        if (!storage.isCluster()) {
            return duty == Duty.CONSOLE ? Backend.visit(storage) : Backend.open(storage);
        }
        CompletableFuture<@Nullable Backend> opened = new CompletableFuture<>();
        Thread thread = new Thread(
                () -> {
                    Backend backend = Backend.open(storage);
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

    public Backend backend() {
        return backend;
    }

    /** Says that the roles have started. */
    public void ready() {
        enter(Health.Phase.RUNNING);
    }

    private void enter(Health.Phase phase) {
        if (monitor != null) {
            monitor.enter(phase);
        }
    }
}
