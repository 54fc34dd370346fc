package dev.perennial.internal.fetcher.http;

import io.netty.channel.ChannelHandlerContext;
import io.netty.handler.ssl.SslHandler;
import io.vertx.core.Future;
import io.vertx.core.Promise;
import io.vertx.core.internal.net.NetSocketInternal;
import io.vertx.core.net.NetSocket;
import java.util.List;
import java.util.Optional;
import javax.net.ssl.SSLEngine;

/** Starts TLS on an open socket, and then the protocol that the server chose. */
final class TlsHandshake {
    private TlsHandshake() {}

    static Future<HttpConnection> run(NetSocket socket, String address, SSLEngine engine, int timeoutMs) {
        Promise<HttpConnection> opened = Promise.promise();
        socket.exceptionHandler(opened::tryFail);
        SslHandler tls = new SslHandler(engine);
        tls.setHandshakeTimeoutMillis(timeoutMs);
        // The connection is made within this call, as the server's first frames may follow in the same read.
        tls.handshakeFuture().addListener(handshake -> {
            if (handshake.isSuccess()) {
                opened.tryComplete(connectionOver(socket, address, engine));
            } else {
                socket.close();
                opened.tryFail(handshake.cause());
            }
        });
        ChannelHandlerContext reader = ((NetSocketInternal) socket).channelHandlerContext();
        reader.pipeline()
                .addBefore(reader.name(), "name-warning", new NameWarningFilter())
                .addBefore(reader.name(), "tls", tls);
        return opened.future();
    }

    private static HttpConnection connectionOver(NetSocket socket, String address, SSLEngine engine) {
        String tls = engine.getSession().getProtocol().replace("TLSv", "tls/");
        return TlsClient.HTTP_2.equals(engine.getApplicationProtocol())
                ? new Http2Connection(socket, new HttpConnection.Peer(address, List.of(TlsClient.HTTP_2, tls)))
                : new Http1Connection(
                        socket, new HttpConnection.Peer(address, List.of(TlsClient.HTTP_1, tls)), Optional.empty());
    }
}
