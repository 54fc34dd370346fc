package dev.perennial.internal.console.http;

import dev.perennial.internal.admin.CrawlAdmin;
import dev.perennial.internal.admin.access.AccessRole;
import dev.perennial.internal.admin.access.AccessTokens;
import dev.perennial.internal.admin.access.TokenRequest;
import dev.perennial.internal.admin.control.CrawlControl;
import dev.perennial.internal.core.InputException;
import dev.perennial.internal.core.settings.ValueParsers;
import io.vertx.core.http.HttpMethod;
import java.util.List;

/** The routes about callers, tokens and the audit log, as openapi.yaml describes them. */
record AccessRoutes(CrawlAdmin crawl, Authenticator authenticator) {
    void addTo(ConsoleRoutes routes) {
        routes.requiring(AccessRole.READER).allowingCollectionTokens().get("me", ApiCall::caller);
        BlockingRouter admins = routes.requiring(AccessRole.ADMIN);
        admins.get("tokens", call -> crawl.tokens().list());
        admins.change(HttpMethod.POST, "tokens", 201, this::add);
        admins.change(HttpMethod.POST, "tokens/:name/revoke", 200, this::revoke);
        admins.get("audit", call -> crawl.audit().list(call.optional("cursor"), call.limit()));
    }

    private AccessTokens.Issued add(ApiCall call) {
        // A misspelt "collection" would otherwise grant the whole crawl.
        call.allowOnlyFields(List.of("name", "role", "collection"));
        TokenRequest request = new TokenRequest(
                call.field("name"),
                roleOf(call.field("role")),
                call.optionalField("collection").orElse(null));
        AccessTokens.Issued issued = crawl.tokens().add(call.author(), request);
        authenticator.forgetTokens();
        return issued;
    }

    private CrawlControl.Receipt revoke(ApiCall call) {
        String name = call.required("name");
        crawl.tokens().revoke(call.author(), name);
        authenticator.forgetTokens();
        return new CrawlControl.Receipt("Revoked the token " + name + ".");
    }

    private static AccessRole roleOf(String text) {
        try {
            return ValueParsers.oneOf(AccessRole.class).apply(text);
        } catch (InputException e) {
            throw new InputException("role: " + e.getMessage(), e);
        }
    }
}
