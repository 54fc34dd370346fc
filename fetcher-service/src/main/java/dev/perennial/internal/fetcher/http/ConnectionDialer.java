package dev.perennial.internal.fetcher.http;

import com.google.common.cache.Cache;
import com.google.common.cache.CacheBuilder;
import com.google.common.net.InetAddresses;
import dev.perennial.internal.core.url.WebUrl;
import dev.perennial.internal.fetcher.lease.FetchRequest;
import io.vertx.core.Context;
import io.vertx.core.Future;
import io.vertx.core.net.ConnectOptions;
import io.vertx.core.net.NetClient;
import io.vertx.core.net.NetSocket;
import io.vertx.core.net.SocketAddress;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.List;
import java.util.Optional;

/** Opens connections, directly or through the proxy, to the addresses that the guard allows. Used on one event loop. */
final class ConnectionDialer {
    private static final int MAX_ADDRESSES = 4;
    /** How long one address may stay silent while there is another to try. */
    private static final int ATTEMPT_TIMEOUT_MS = 3000;

    private static final int MAX_MISSING_ISSUERS = 3;

    /** The host itself was asked for a certificate, so the page has to wait for the host's delay. */
    static final class TurnUsedException extends Exception {
        private static final long serialVersionUID = 1L;
    }

    private final Context context;
    private final NetClient client;
    private final AddressResolver addressResolver;
    private final TlsClient tls;
    private final IssuerDownloads issuers;
    private final Optional<ProxyServer> proxy;
    private final int timeoutMs;
    private final Cache<String, Boolean> http1Origins = CacheBuilder.newBuilder()
            .maximumSize(10_000)
            .expireAfterWrite(Duration.ofDays(1))
            .build();

    ConnectionDialer(Context context, ConnectionOptions options, IssuerDownloads issuers) {
        this.context = context;
        this.client = context.owner().createNetClient();
        this.addressResolver = new AddressResolver(context.owner(), options.guard());
        this.tls = options.tls();
        this.issuers = issuers;
        this.proxy = options.proxy();
        this.timeoutMs = (int) Math.min(options.timeout().toMillis(), Integer.MAX_VALUE);
    }

    Future<HttpConnection> open(FetchRequest request) {
        if (request.url().isHttps() && !tls.isLoaded()) {
            return context.executeBlocking(tls::load, false).compose(loaded -> open(request, MAX_MISSING_ISSUERS));
        }
        return open(request, MAX_MISSING_ISSUERS);
    }

    Future<List<InetAddress>> addressesOf(WebUrl url, boolean privateAllowed) {
        return addressResolver.allowed(url.host(), privateAllowed);
    }

    /** For a day, the origin is offered HTTP/1.1 alone. */
    void avoidHttp2(WebUrl url) {
        http1Origins.put(url.origin(), true);
    }

    /** A handshake cannot wait for a download, so it fails and is made again. */
    private Future<HttpConnection> open(FetchRequest request, int downloadsLeft) {
        return dial(request)
                .recover(failure -> ChainCompleter.missingIssuer(failure)
                        .filter(location -> downloadsLeft > 0)
                        .map(location -> issuers.fetch(location, request)
                                .compose(fetched ->
                                        location.host().equals(request.url().host())
                                                ? Future.failedFuture(new TurnUsedException())
                                                : open(request, downloadsLeft - 1)))
                        .orElseGet(() -> Future.failedFuture(failure)));
    }

    private Future<HttpConnection> dial(FetchRequest request) {
        WebUrl url = request.url();
        if (proxy.isPresent() && proxy.get().kind() != ProxyServer.Kind.SOCKS5) {
            return addressResolver
                    .checkForProxy(url.host(), request.privateAllowed())
                    .compose(passed -> byName(proxy.get(), request));
        }
        return addressesOf(url, request.privateAllowed())
                .compose(found -> byAddress(request, found.subList(0, Math.min(found.size(), MAX_ADDRESSES))));
    }

    /** If all fail, the first failure is reported, since the later addresses are often of a family that has no route. */
    private Future<HttpConnection> byAddress(FetchRequest request, List<InetAddress> candidates) {
        InetAddress address = candidates.get(0);
        String text = InetAddresses.toAddrString(address);
        int port = request.url().port();
        List<InetAddress> others = candidates.subList(1, candidates.size());
        ConnectOptions options = new ConnectOptions()
                .setHost(text)
                .setPort(port)
                .setTimeout(
                        others.isEmpty() ? timeoutMs : Math.min(ATTEMPT_TIMEOUT_MS, timeoutMs / candidates.size() + 1));
        proxy.ifPresentOrElse(
                via -> options.setProxyOptions(via.tunnel()),
                () -> options.setRemoteAddress(SocketAddress.inetSocketAddress(new InetSocketAddress(address, port))));
        Future<HttpConnection> opened = client.connect(options).compose(socket -> begin(socket, text, request));
        return others.isEmpty()
                ? opened
                : opened.recover(first -> ChainCompleter.missingIssuer(first).isPresent()
                        ? Future.failedFuture(first)
                        : byAddress(request, others)
                                .recover(later -> Future.failedFuture(
                                        ChainCompleter.missingIssuer(later).isPresent() ? later : first)));
    }

    /** An HTTP proxy is handed plain requests, since many tunnel only to port 443. */
    private Future<HttpConnection> byName(ProxyServer via, FetchRequest request) {
        WebUrl url = request.url();
        ConnectOptions options = new ConnectOptions().setTimeout(timeoutMs);
        if (via.kind() == ProxyServer.Kind.HTTP && !url.isHttps()) {
            return client.connect(options.setHost(via.host()).setPort(via.port()))
                    .map(socket ->
                            new Http1Connection(socket, new HttpConnection.Peer("", List.of()), Optional.of(via)));
        }
        options.setHost(AddressResolver.withoutBrackets(url.host()))
                .setPort(url.port())
                .setProxyOptions(via.tunnel());
        return client.connect(options).compose(socket -> begin(socket, "", request));
    }

    private Future<HttpConnection> begin(NetSocket socket, String address, FetchRequest request) {
        if (!request.url().isHttps()) {
            return Future.succeededFuture(
                    new Http1Connection(socket, new HttpConnection.Peer(address, List.of()), Optional.empty()));
        }
        boolean offerHttp2 = http1Origins.getIfPresent(request.url().origin()) == null;
        return TlsHandshake.run(
                socket, address, tls.engineFor(request.url(), request.anyCertificate(), offerHttp2), timeoutMs);
    }
}
