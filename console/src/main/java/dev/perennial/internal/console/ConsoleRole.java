package dev.perennial.internal.console;

import com.google.common.net.InetAddresses;
import dev.perennial.internal.admin.CrawlAdmin;
import dev.perennial.internal.console.http.ConsoleServer;
import dev.perennial.internal.console.http.TlsIdentity;
import dev.perennial.internal.core.InputException;
import dev.perennial.internal.core.RunningRole;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;

/** Serves the console and the HTTP API. It starts in the background, so that a crawl does not wait for it. */
public final class ConsoleRole implements RunningRole {
    private final CompletableFuture<Void> stopped = new CompletableFuture<>();
    private final CompletableFuture<ConsoleServer> server;

    private ConsoleRole(Supplier<ConsoleServer> starter) {
        server = CompletableFuture.supplyAsync(starter, task -> new Thread(task, "console-start").start())
                .whenComplete((started, failure) -> {
                    if (failure != null) {
                        stopped.completeExceptionally(failure);
                    }
                });
    }

    /** Throws an {@link InputException} at once if the address, the token or the certificate cannot be used. */
    public static ConsoleRole start(Supplier<CrawlAdmin> crawl, ConsoleConfig config) {
        InetSocketAddress address = checkAddress(config);
        Optional<String> token = config.readToken();
        Optional<TlsIdentity> tls = config.readTlsIdentity();
        return new ConsoleRole(() -> new ConsoleServer(crawl.get(), address, token, tls));
    }

    /** Tries the address, which takes a moment where starting the server takes a second. */
    public static InetSocketAddress checkAddress(ConsoleConfig config) {
        InetSocketAddress address =
                config.address().orElseThrow(() -> new InputException("the console cannot run with --http off"));
        try (ServerSocket probe = new ServerSocket()) {
            probe.bind(address);
            return address;
        } catch (IOException e) {
            throw new InputException(
                    "the console cannot listen on " + InetAddresses.toUriString(address.getAddress()) + ":"
                            + address.getPort() + " (" + e.getMessage() + "); choose another address with --http",
                    e);
        }
    }

    /** Completes with the console's URL once it answers. */
    public CompletableFuture<String> url() {
        return server.thenApply(ConsoleServer::url);
    }

    @Override
    public CompletableFuture<Void> stopped() {
        return stopped;
    }

    @Override
    public void close() {
        server.thenAccept(ConsoleServer::close).exceptionally(failure -> null).join();
        stopped.complete(null);
    }
}
