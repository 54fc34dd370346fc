package dev.perennial.internal.fetcher.http;

import com.google.common.net.InetAddresses;
import dev.perennial.internal.core.url.WebUrl;
import io.vertx.core.Future;
import io.vertx.core.Vertx;
import io.vertx.core.net.ClientSSLOptions;
import io.vertx.core.net.ConnectOptions;
import io.vertx.core.net.NetClient;
import io.vertx.core.net.ProxyOptions;
import io.vertx.core.net.SocketAddress;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.Optional;

/** Opens connections, directly or through the proxy, to the addresses that the guard allows. */
final class ConnectionDialer {
    private static final int MAX_ADDRESSES = 4;

    /** How long one address may stay silent while there is another to try. */
    private static final int ATTEMPT_TIMEOUT_MS = 3000;

    private final NetClient client;
    private final AddressResolver addressResolver;
    private final ClientSSLOptions tls;
    private final Optional<HttpProxy> proxy;
    private final int timeoutMs;

    ConnectionDialer(Vertx vertx, ConnectionOptions options) {
        this.client = vertx.createNetClient();
        this.addressResolver = new AddressResolver(vertx, options.guard());
        this.tls = options.tls();
        this.proxy = options.proxy();
        this.timeoutMs = (int) Math.min(options.timeout().toMillis(), Integer.MAX_VALUE);
    }

    Future<HttpConnection> open(WebUrl url, boolean privateAllowed) {
        if (proxy.isPresent()) {
            return addressResolver
                    .checkForProxy(url.host(), privateAllowed)
                    .compose(passed -> through(proxy.get(), url));
        }
        return addressesOf(url, privateAllowed)
                .compose(found -> direct(url, found.subList(0, Math.min(found.size(), MAX_ADDRESSES))));
    }

    Future<List<InetAddress>> addressesOf(WebUrl url, boolean privateAllowed) {
        return addressResolver.allowed(url.host(), privateAllowed);
    }

    /** If all fail, the first failure is reported, since the later addresses are often of a family that has no route. */
    private Future<HttpConnection> direct(WebUrl url, List<InetAddress> candidates) {
        InetAddress address = candidates.get(0);
        List<InetAddress> others = candidates.subList(1, candidates.size());
        ConnectOptions options = to(url).setRemoteAddress(
                        SocketAddress.inetSocketAddress(new InetSocketAddress(address, url.port())))
                .setTimeout(
                        others.isEmpty() ? timeoutMs : Math.min(ATTEMPT_TIMEOUT_MS, timeoutMs / candidates.size() + 1));
        Future<HttpConnection> opened = client.connect(options)
                .map(socket -> new HttpConnection(socket, InetAddresses.toAddrString(address), Optional.empty()));
        return others.isEmpty()
                ? opened
                : opened.recover(first -> direct(url, others).recover(later -> Future.failedFuture(first)));
    }

    /** HTTPS goes through a tunnel. Plain requests are handed to the proxy, since many tunnel only to port 443. */
    private Future<HttpConnection> through(HttpProxy via, WebUrl url) {
        if (!url.isHttps()) {
            return client.connect(new ConnectOptions()
                            .setHost(via.host())
                            .setPort(via.port())
                            .setTimeout(timeoutMs))
                    .map(socket -> new HttpConnection(socket, "", Optional.of(via)));
        }
        ProxyOptions tunnel = new ProxyOptions().setHost(via.host()).setPort(via.port());
        if (!via.user().isEmpty()) {
            tunnel.setUsername(via.user()).setPassword(via.password());
        }
        return client.connect(to(url).setProxyOptions(tunnel).setTimeout(timeoutMs))
                .map(socket -> new HttpConnection(socket, "", Optional.empty()));
    }

    private ConnectOptions to(WebUrl url) {
        ConnectOptions options = new ConnectOptions()
                .setHost(AddressResolver.withoutBrackets(url.host()))
                .setPort(url.port());
        return url.isHttps() ? options.setSsl(true).setSslOptions(tls) : options;
    }
}
