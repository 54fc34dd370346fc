package dev.perennial.internal.console.http;

import dev.perennial.internal.admin.access.AccessRole;
import dev.perennial.internal.admin.access.Caller;
import dev.perennial.internal.core.format.JsonOutput;
import io.vertx.ext.web.RoutingContext;

/**
 * Who may use one route.
 *
 * @param collectionTokens whether a token for one collection may. The handler must then keep to that collection.
 */
record RouteAccess(AccessRole leastRole, boolean collectionTokens) {
    /** Its key in a route's metadata. */
    static final String KEY = "access";

    void check(RoutingContext context) {
        Caller caller = new ApiCall(context).caller();
        if (!caller.role().includes(leastRole)) {
            ConsoleServer.refuse(
                    context,
                    403,
                    "this needs the role " + JsonOutput.nameOf(leastRole) + ", and the token " + caller.name()
                            + " has the role " + JsonOutput.nameOf(caller.role()));
        } else if (caller.collection() != null && !collectionTokens) {
            ConsoleServer.refuse(
                    context,
                    403,
                    "this concerns the whole crawl, and the token " + caller.name() + " is only for the collection "
                            + caller.collection());
        } else if (!collectionTokens
                && new ApiCall(context).optional("collection").isPresent()) {
            ConsoleServer.refuse(context, 400, "this concerns the whole crawl, and takes no parameter collection");
        } else {
            context.next();
        }
    }
}
