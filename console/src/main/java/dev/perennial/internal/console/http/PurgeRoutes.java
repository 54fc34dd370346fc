package dev.perennial.internal.console.http;

import dev.perennial.internal.admin.purge.Purges;
import dev.perennial.internal.core.settings.ValueParsers;
import io.vertx.core.http.HttpMethod;

/** The routes that ask for a purge and tell how far it has come, as openapi.yaml describes them. */
record PurgeRoutes(Purges purges) {
    void addTo(BlockingRouter routes) {
        routes.action(
                HttpMethod.POST, "page/purge", call -> purges.request(call.author(), purges.page(call.field("url"))));
        routes.action(
                HttpMethod.POST,
                "sites/:host/purge",
                call -> purges.request(call.author(), purges.site(call.required("host"))));
        routes.action(
                HttpMethod.POST,
                "collections/:name/purge",
                call -> purges.request(call.author(), purges.collection(call.required("name"))));
        routes.get(
                "purges/:number",
                call -> purges.status(call.optional("number", ValueParsers.integer(1, Integer.MAX_VALUE))
                        .orElseThrow()));
    }
}
