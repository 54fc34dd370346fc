package dev.perennial.internal.console.http;

import com.google.common.net.HostAndPort;
import com.google.common.net.InetAddresses;
import dev.perennial.internal.admin.access.Caller;
import io.vertx.core.http.HttpMethod;
import io.vertx.ext.web.RoutingContext;
import java.util.Optional;
import java.util.regex.Pattern;

/**
 * Decides who may use the console at all; {@link RouteAccess} then checks the role.
 * Without a token that is whoever can reach loopback, which includes every web page that
 * the operator opens. So a request must also name a loopback host, which defeats DNS rebinding, and come from no other site.
 */
final class AccessGuard {
    private static final String POLICY = "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; "
            + "connect-src 'self'; frame-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'; "
            + "require-trusted-types-for 'script'";
    private static final Pattern HOST = Pattern.compile("(?:[\\w.-]{1,255}|\\[[\\p{XDigit}:.]{2,45}])(?::\\d{1,5})?");

    private final Authenticator authenticator;

    AccessGuard(Authenticator authenticator) {
        this.authenticator = authenticator;
    }

    void check(RoutingContext context) {
        context.response()
                .putHeader("Content-Security-Policy", POLICY)
                .putHeader("Cross-Origin-Resource-Policy", "same-origin")
                .putHeader("Referrer-Policy", "same-origin")
                .putHeader("X-Content-Type-Options", "nosniff")
                .putHeader("X-DNS-Prefetch-Control", "off")
                .putHeader("Cache-Control", "no-store");
        ApiCall call = new ApiCall(context);
        String host = call.header("Host").orElse("");
        HttpMethod method = context.request().method();
        boolean reading = method.equals(HttpMethod.GET) || method.equals(HttpMethod.HEAD);
        if (!HOST.matcher(host).matches()) {
            ConsoleServer.refuse(context, 403, "the Host header is missing or malformed");
        } else if (isCrossSite(call, host, reading)) {
            ConsoleServer.refuse(context, 403, "requests from other sites are refused");
        } else {
            // Or the body would be lost while the tokens are read.
            context.request().pause();
            authenticator.identify(call).onComplete(identified -> {
                context.request().resume();
                if (identified.failed()) {
                    context.fail(identified.cause());
                } else {
                    admit(call, identified.result(), host, reading);
                }
            });
        }
    }

    private static void admit(ApiCall call, Optional<Caller> caller, String host, boolean reading) {
        RoutingContext context = call.context();
        if (caller.isEmpty()) {
            context.response().putHeader("WWW-Authenticate", "Basic realm=\"Perennial: the password is the token\"");
            ConsoleServer.refuse(context, 401, "send the token as a bearer token, or as the password of any user");
        } else if (caller.get().equals(Caller.ANONYMOUS) && !isLoopback(host)) {
            ConsoleServer.refuse(
                    context, 403, "without a token the console answers only to localhost and loopback addresses");
        } else if (!reading && !needsPreflight(call)) {
            // No other site can send these types without a preflight, which is never granted.
            ConsoleServer.refuse(context, 415, "send Content-Type: application/json");
        } else {
            call.setCaller(caller.get());
            context.next();
        }
    }

    private static boolean isLoopback(String authority) {
        try {
            String host = HostAndPort.fromString(authority).getHost();
            return host.equalsIgnoreCase("localhost")
                    || InetAddresses.forString(host).isLoopbackAddress();
        } catch (IllegalArgumentException e) {
            return false;
        }
    }

    /** Following a link to the console is allowed, as the other site does not get to see the answer. */
    private static boolean isCrossSite(ApiCall call, String host, boolean reading) {
        if (reading && call.header("Sec-Fetch-Dest").filter("document"::equals).isPresent()) {
            return false;
        }
        return call.header("Sec-Fetch-Site")
                .map(site -> !site.equals("same-origin") && !site.equals("none"))
                .or(() -> call.header("Origin")
                        .map(origin -> !origin.replaceFirst("^https?://", "").equalsIgnoreCase(host)))
                .orElse(false);
    }

    private static boolean needsPreflight(ApiCall call) {
        return call.header("Content-Type")
                .filter(type -> type.matches("(?i)application/(json|yaml|octet-stream) *(;.*)?"))
                .isPresent();
    }
}
