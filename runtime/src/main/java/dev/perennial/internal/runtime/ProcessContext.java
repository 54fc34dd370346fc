package dev.perennial.internal.runtime;

import dev.perennial.internal.admin.CrawlAdmin;
import dev.perennial.internal.admin.CrawlSources;
import dev.perennial.internal.core.settings.Settings;
import dev.perennial.internal.runtime.backend.BackendConfig;
import dev.perennial.internal.runtime.backend.CrawlBackend;
import java.time.InstantSource;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.function.Supplier;

/**
 * What the runtime is given by the command that starts it.
 *
 * @param stopSignal gives a future that completes on Ctrl-C or SIGTERM
 * @param notices takes one line at a time for the operator
 */
public record ProcessContext(
        Settings settings,
        InstantSource clock,
        Supplier<CompletableFuture<Void>> stopSignal,
        Consumer<String> notices) {

    public BackendConfig backendConfig() {
        return BackendConfig.from(settings);
    }

    public CrawlAdmin adminOf(CrawlBackend backend) {
        return CrawlAdmin.of(new CrawlSources(
                backend.bus(),
                backend.store(),
                backend.controlStore(),
                backend.archive(),
                backendConfig().isCluster(),
                StoredCollections.following(backend, this),
                clock));
    }

    public void say(String notice) {
        notices.accept(notice);
    }
}
