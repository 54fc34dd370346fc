package dev.perennial.internal.fetcher.http;

import dev.perennial.internal.fetcher.lease.FetchReply;
import dev.perennial.internal.fetcher.lease.FetchRequest;
import io.vertx.core.Context;
import java.time.InstantSource;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Consumer;

/** Makes requests on one event loop, and keeps their connections for the next request or the next lease. */
public final class HttpFetcher {
    private static final long IDLE_TIMEOUT_MS = 15_000;
    private static final long SWEEP_MS = 5_000;

    /** A connection that was opened to a private address, or past a bad certificate, serves only requests that allow that. */
    private record Route(String origin, boolean privateAllowed, boolean anyCertificate) {
        static Route of(FetchRequest request) {
            return new Route(request.url().origin(), request.privateAllowed(), request.anyCertificate());
        }
    }

    private record IdleConnection(HttpConnection connection, long sinceMs) {}

    private final Context context;
    private final InstantSource clock;
    private final ConnectionDialer dialer;
    private final int maxIdle;
    private final Map<Route, IdleConnection> idleConnections = new LinkedHashMap<>();

    /** To be made and used on the context's event loop. */
    public HttpFetcher(Context context, ConnectionOptions options, int maxIdle, InstantSource clock) {
        this.context = context;
        this.clock = clock;
        this.dialer = new ConnectionDialer(
                context, options, new IssuerDownloads(this, options.tls().issuers()));
        this.maxIdle = maxIdle;
        context.owner().setPeriodic(SWEEP_MS, timer -> closeOldest());
    }

    /** The reply comes once, on this event loop, after the request has ended in every sense. */
    public HttpTransfer start(FetchRequest request, BodyMemory.Account memory, Consumer<FetchReply> whenDone) {
        HttpTransfer transfer = new HttpTransfer(this, request, memory, whenDone);
        IdleConnection idle = idleConnections.remove(Route.of(request));
        transfer.begin(idle != null && idle.connection().isOpen() ? idle.connection() : null);
        return transfer;
    }

    /** Like {@link #start}, but it ends once the host's addresses are known. */
    public HttpTransfer lookUp(FetchRequest request, BodyMemory.Account memory, Consumer<FetchReply> whenDone) {
        HttpTransfer transfer = new HttpTransfer(this, request, memory, whenDone);
        transfer.lookUp();
        return transfer;
    }

    public Context context() {
        return context;
    }

    public InstantSource clock() {
        return clock;
    }

    ConnectionDialer dialer() {
        return dialer;
    }

    void keep(FetchRequest request, HttpConnection connection) {
        connection.idle();
        IdleConnection replaced = idleConnections.remove(Route.of(request));
        if (replaced != null) {
            replaced.connection().close();
        }
        idleConnections.put(Route.of(request), new IdleConnection(connection, clock.millis()));
        if (idleConnections.size() > maxIdle) {
            closeOldest();
        }
    }

    private void closeOldest() {
        long now = clock.millis();
        for (Iterator<IdleConnection> oldestFirst = idleConnections.values().iterator(); oldestFirst.hasNext(); ) {
            IdleConnection oldest = oldestFirst.next();
            if (idleConnections.size() <= maxIdle && now - oldest.sinceMs() < IDLE_TIMEOUT_MS) {
                return;
            }
            oldestFirst.remove();
            oldest.connection().close();
        }
    }
}
