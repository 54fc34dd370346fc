package dev.perennial.internal.console.http;

import dev.perennial.internal.admin.CrawlAdmin;
import dev.perennial.internal.admin.feed.ChangeFeed;
import dev.perennial.internal.core.UnavailableException;
import dev.perennial.internal.core.format.JsonOutput;
import io.vertx.core.Vertx;
import io.vertx.core.http.HttpServerResponse;
import io.vertx.ext.web.RoutingContext;
import java.util.Optional;
import java.util.stream.Collectors;

/** The change feed as server-sent events. Each stream reads on only when its client has taken what was sent. */
final class ChangeStreams {
    private static final int MAX_STREAMS = 64;
    private static final int BATCH = 200;
    private static final long POLL_MS = 500;
    private static final int POLLS_PER_HEARTBEAT = 30;

    private final CrawlAdmin crawl;
    private final Authenticator authenticator;
    // Used on the one event loop.
    private int open;

    ChangeStreams(CrawlAdmin crawl, Authenticator authenticator) {
        this.crawl = crawl;
        this.authenticator = authenticator;
    }

    void addTo(BlockingRouter routes) {
        routes.stream("changes/stream", this::begin);
    }

    private void begin(RoutingContext context) {
        if (open == MAX_STREAMS) {
            throw new UnavailableException("there are already " + MAX_STREAMS + " open streams");
        }
        ApiCall call = new ApiCall(context);
        Optional<String> cursor = call.header("Last-Event-ID").or(() -> call.optional("cursor"));
        ChangeFeed.Filter filter = ApiRoutes.changeFilter(call, Optional.empty());
        Optional<String> collection = call.collection();
        open++;
        context.addEndHandler(ended -> open--);
        context.vertx()
                .executeBlocking(
                        () -> {
                            ChangeFeed feed = crawl.within(collection).changes();
                            return feed.open(cursor.or(() -> Optional.of(feed.endCursor())), filter);
                        },
                        false)
                .onFailure(context::fail)
                .onSuccess(reader -> {
                    context.response().setChunked(true).putHeader("Content-Type", "text/event-stream");
                    pump(call, reader, 0);
                });
    }

    /** The token is checked again before each batch, so that revoking it ends the stream. */
    private void pump(ApiCall call, ChangeFeed.Reader reader, int polls) {
        if (call.response().closed()) {
            return;
        }
        authenticator.identify(call).onComplete(identified -> {
            if (identified.succeeded() && identified.result().equals(Optional.of(call.caller()))) {
                sendBatch(call, reader, polls);
            } else if (!call.response().closed()) {
                call.response().end();
            }
        });
    }

    private void sendBatch(ApiCall call, ChangeFeed.Reader reader, int polls) {
        Vertx vertx = call.context().vertx();
        HttpServerResponse response = call.response();
        vertx.executeBlocking(() -> reader.next(BATCH), false)
                .compose(listing -> {
                    // An id without data keeps the connection alive, and tells a client where to resume.
                    String heartbeat = polls % POLLS_PER_HEARTBEAT == 0 ? "id: " + listing.cursor() + "\n\n" : "";
                    return response.write(eventsOf(listing) + heartbeat).map(listing.more());
                })
                .onSuccess(more -> vertx.setTimer(more ? 1 : POLL_MS, timer -> pump(call, reader, polls + 1)))
                .onFailure(failure -> response.reset());
    }

    private static String eventsOf(ChangeFeed.Listing listing) {
        return listing.changes().stream()
                .map(change -> "id: " + change.cursor() + "\ndata: " + JsonOutput.write(change) + "\n\n")
                .collect(Collectors.joining());
    }
}
