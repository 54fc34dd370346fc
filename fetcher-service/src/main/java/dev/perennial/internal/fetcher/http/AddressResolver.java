package dev.perennial.internal.fetcher.http;

import com.google.common.net.InetAddresses;
import dev.perennial.internal.core.net.AddressGuard;
import io.vertx.core.Future;
import io.vertx.core.Vertx;
import io.vertx.core.dns.AddressResolverOptions;
import io.vertx.core.internal.VertxInternal;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.List;

/** Finds the addresses of a host that may be connected to. */
public final class AddressResolver {
    private static final int MAX_TTL_SECONDS = 600;

    /** The guard allows none of a host's addresses. */
    static final class RefusedException extends Exception {
        private static final long serialVersionUID = 1L;

        RefusedException(InetAddress address) {
            super(InetAddresses.toAddrString(address) + " is not a public address; allow it with --allow-net");
        }
    }

    private final VertxInternal vertx;
    private final AddressGuard guard;

    AddressResolver(Vertx vertx, AddressGuard guard) {
        this.vertx = (VertxInternal) vertx;
        this.guard = guard;
    }

    /** Answers are kept for their time to live, within a limit. Failures are not kept at all. */
    public static AddressResolverOptions resolverOptions(List<String> servers) {
        AddressResolverOptions options = new AddressResolverOptions()
                .setCacheMaxTimeToLive(MAX_TTL_SECONDS)
                .setCacheNegativeTimeToLive(0)
                // The default of 4 is too few for a chain of CNAMEs, asked for both kinds of address.
                .setMaxQueries(16);
        return servers.isEmpty() ? options : options.setServers(servers).setSearchDomains(List.of());
    }

    /** At least one address, or a failure. The caller connects to these very addresses, never to the name. */
    Future<List<InetAddress>> allowed(String host, boolean privateAllowed) {
        return lookUp(host).compose(found -> {
            List<InetAddress> allowed = found.stream()
                    .filter(address -> privateAllowed || guard.allows(address))
                    .toList();
            return allowed.isEmpty()
                    ? Future.failedFuture(new RefusedException(found.get(0)))
                    : Future.succeededFuture(allowed);
        });
    }

    /** Fails if any address is refused, because a proxy may pick any. A name that only the proxy knows passes. */
    Future<Void> checkForProxy(String host, boolean privateAllowed) {
        if (privateAllowed) {
            return Future.succeededFuture();
        }
        return lookUp(host)
                .otherwise(List.of())
                .compose(found -> found.stream()
                        .filter(address -> !guard.allows(address))
                        .findFirst()
                        .map(refused -> Future.<Void>failedFuture(new RefusedException(refused)))
                        .orElseGet(Future::succeededFuture));
    }

    static String withoutBrackets(String host) {
        return host.startsWith("[") ? host.substring(1, host.length() - 1) : host;
    }

    private Future<List<InetAddress>> lookUp(String host) {
        if (InetAddresses.isUriInetAddress(host)) {
            return Future.succeededFuture(List.of(InetAddresses.forUriString(host)));
        }
        if (host.endsWith(".localhost")) {
            // RFC 6761, section 6.3: these are never sent to a name server.
            return Future.succeededFuture(List.of(InetAddresses.forString("127.0.0.1")));
        }
        return vertx.nameResolver()
                .resolveAll(host)
                .map(found -> found.stream().map(InetSocketAddress::getAddress).toList());
    }
}
