package dev.perennial.internal.console.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.net.HostAndPort;
import com.google.common.net.InetAddresses;
import io.vertx.core.http.HttpMethod;
import io.vertx.ext.web.RoutingContext;
import java.security.MessageDigest;
import java.util.Base64;
import java.util.Optional;
import java.util.regex.Pattern;

/**
 * Decides who may use the console. Without a token that is whoever can reach loopback, which includes every web page that
 * the operator opens. So a request must also name a loopback host, which defeats DNS rebinding, and come from no other site.
 */
final class AccessGuard {
    private static final String POLICY = "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; "
            + "connect-src 'self'; frame-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'; "
            + "require-trusted-types-for 'script'";
    private static final Pattern HOST = Pattern.compile("(?:[\\w.-]{1,255}|\\[[\\p{XDigit}:.]{2,45}])(?::\\d{1,5})?");

    private final Optional<byte[]> token;

    AccessGuard(Optional<String> token) {
        this.token = token.map(text -> text.getBytes(UTF_8));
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
        if (!HOST.matcher(host).matches() || (token.isEmpty() && !isLoopback(host))) {
            ConsoleServer.refuse(
                    context, 403, "without --http-token the console answers only to localhost and loopback addresses");
        } else if (isCrossSite(call, host, reading)) {
            ConsoleServer.refuse(context, 403, "requests from other sites are refused");
        } else if (token.isPresent() && !MessageDigest.isEqual(credential(call), token.get())) {
            context.response().putHeader("WWW-Authenticate", "Basic realm=\"Perennial: the password is the token\"");
            ConsoleServer.refuse(context, 401, "send the token as a bearer token, or as the password of any user");
        } else if (!reading && !isJson(call)) {
            // No other site can send this type without a preflight, which is never granted.
            ConsoleServer.refuse(context, 415, "send Content-Type: application/json");
        } else {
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

    private static boolean isJson(ApiCall call) {
        return call.header("Content-Type")
                .filter(type -> type.matches("(?i)application/json *(;.*)?"))
                .isPresent();
    }

    private static byte[] credential(ApiCall call) {
        String[] parts = call.header("Authorization").orElse("").split(" +", 2);
        if (parts.length == 2 && parts[0].equalsIgnoreCase("Bearer")) {
            return parts[1].getBytes(UTF_8);
        }
        if (parts.length == 2 && parts[0].equalsIgnoreCase("Basic")) {
            try {
                String pair = new String(Base64.getDecoder().decode(parts[1]), UTF_8);
                return pair.substring(pair.indexOf(':') + 1).getBytes(UTF_8);
            } catch (IllegalArgumentException e) {
                return new byte[0];
            }
        }
        return new byte[0];
    }
}
