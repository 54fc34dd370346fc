package dev.perennial.internal.console.http;

import io.vertx.core.http.HttpMethod;
import io.vertx.ext.web.Route;
import io.vertx.ext.web.Router;
import java.util.function.Consumer;
import java.util.function.Function;

/** Adds routes whose handlers may block. */
record BlockingRouter(Router router) {
    static final String API = "/api/v1/";

    /** Answers with JSON. */
    void get(String path, Function<ApiCall, Object> answer) {
        serve(API + path, call -> call.reply(answer.apply(call)));
    }

    /** Answers 202, since the schedulers carry an action out later. */
    void action(HttpMethod method, String path, Function<ApiCall, Object> answer) {
        handle(router.route(method, API + path), call -> {
            Object receipt = answer.apply(call);
            call.response().setStatusCode(202);
            call.reply(receipt);
        });
    }

    void serve(String path, Consumer<ApiCall> handler) {
        handle(router.get(path).method(HttpMethod.HEAD), handler);
    }

    private static void handle(Route route, Consumer<ApiCall> handler) {
        route.blockingHandler(context -> handler.accept(new ApiCall(context)), false);
    }
}
