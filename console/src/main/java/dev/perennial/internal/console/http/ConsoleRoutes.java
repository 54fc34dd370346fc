package dev.perennial.internal.console.http;

import dev.perennial.internal.admin.access.AccessRole;
import io.vertx.ext.web.Router;

/** The only way to add a route, which is to name the least role that it needs. */
final class ConsoleRoutes {
    private final Router router;

    ConsoleRoutes(Router router) {
        this.router = router;
    }

    /** These routes refuse a token for one collection; see {@link BlockingRouter#allowingCollectionTokens}. */
    BlockingRouter requiring(AccessRole leastRole) {
        return new BlockingRouter(router, new RouteAccess(leastRole, false));
    }
}
