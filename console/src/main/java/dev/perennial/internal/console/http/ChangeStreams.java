package dev.perennial.internal.console.http;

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

    private final ChangeFeed feed;
    // Used on the one event loop.
    private int open;

    ChangeStreams(ChangeFeed feed) {
        this.feed = feed;
    }

    void addTo(BlockingRouter routes) {
        routes.router().get(BlockingRouter.API + "changes/stream").handler(this::begin);
    }

    private void begin(RoutingContext context) {
        if (open == MAX_STREAMS) {
            throw new UnavailableException("there are already " + MAX_STREAMS + " open streams");
        }
        ApiCall call = new ApiCall(context);
        Optional<String> cursor = call.header("Last-Event-ID").or(() -> call.optional("cursor"));
        ChangeFeed.Filter filter = new ChangeFeed.Filter(Optional.empty(), ApiRoutes.site(call));
        open++;
        context.addEndHandler(ended -> open--);
        context.vertx()
                .executeBlocking(() -> feed.open(cursor.or(() -> Optional.of(feed.endCursor())), filter), false)
                .onFailure(context::fail)
                .onSuccess(reader -> {
                    context.response().setChunked(true).putHeader("Content-Type", "text/event-stream");
                    pump(context.vertx(), context.response(), reader, 0);
                });
    }

    private void pump(Vertx vertx, HttpServerResponse response, ChangeFeed.Reader reader, int polls) {
        if (response.closed()) {
            return;
        }
        vertx.executeBlocking(() -> reader.next(BATCH), false)
                .compose(listing -> {
                    // An id without data keeps the connection alive, and tells a client where to resume.
                    String heartbeat = polls % POLLS_PER_HEARTBEAT == 0 ? "id: " + listing.cursor() + "\n\n" : "";
                    return response.write(eventsOf(listing) + heartbeat).map(listing.more());
                })
                .onSuccess(
                        more -> vertx.setTimer(more ? 1 : POLL_MS, timer -> pump(vertx, response, reader, polls + 1)))
                .onFailure(failure -> response.reset());
    }

    private static String eventsOf(ChangeFeed.Listing listing) {
        return listing.changes().stream()
                .map(change -> "id: " + change.cursor() + "\ndata: " + JsonOutput.write(change) + "\n\n")
                .collect(Collectors.joining());
    }
}
