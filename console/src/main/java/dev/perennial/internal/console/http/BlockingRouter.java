package dev.perennial.internal.console.http;

import static com.google.common.base.Preconditions.checkState;

import dev.perennial.internal.admin.access.AccessRole;
import io.vertx.core.Handler;
import io.vertx.core.http.HttpMethod;
import io.vertx.ext.web.Route;
import io.vertx.ext.web.Router;
import io.vertx.ext.web.RoutingContext;
import java.util.function.Consumer;
import java.util.function.Function;

/** Adds routes whose handlers may block, all for the same callers. */
final class BlockingRouter {
    static final String API = "/api/v1/";

    private final Router router;
    private final RouteAccess access;

    BlockingRouter(Router router, RouteAccess access) {
        this.router = router;
        this.access = access;
    }

    /** For handlers that themselves keep to the collection of {@link ApiCall#caller}, or show nothing of the crawl. */
    BlockingRouter allowingCollectionTokens() {
        return new BlockingRouter(router, new RouteAccess(access.leastRole(), true));
    }

    /** Answers with JSON. */
    void get(String path, Function<ApiCall, Object> answer) {
        serve(API + path, call -> call.reply(answer.apply(call)));
    }

    /** Answers 202, since the schedulers carry an action out later. */
    void action(HttpMethod method, String path, Function<ApiCall, Object> answer) {
        change(method, path, 202, answer);
    }

    void change(HttpMethod method, String path, int status, Function<ApiCall, Object> answer) {
        checkState(access.leastRole() != AccessRole.READER, "a reader must not change anything: %s", path);
        handle(router.route(method, API + path), call -> {
            Object receipt = answer.apply(call);
            call.response().setStatusCode(status);
            call.reply(receipt);
        });
    }

    void serve(String path, Consumer<ApiCall> handler) {
        handle(router.get(path).method(HttpMethod.HEAD), handler);
    }

    /** This handler runs on the event loop, and must not block. */
    void stream(String path, Handler<RoutingContext> handler) {
        guarded(router.get(API + path)).handler(handler);
    }

    private void handle(Route route, Consumer<ApiCall> handler) {
        guarded(route).blockingHandler(context -> handler.accept(new ApiCall(context)), false);
    }

    private Route guarded(Route route) {
        return route.putMetadata(RouteAccess.KEY, access).handler(access::check);
    }
}
