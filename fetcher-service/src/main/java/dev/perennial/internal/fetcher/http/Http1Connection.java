package dev.perennial.internal.fetcher.http;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.perennial.internal.archive.warc.HttpHeaders;
import dev.perennial.internal.fetcher.lease.FetchRequest;
import io.netty.buffer.ByteBuf;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.net.NetSocket;
import java.net.ProtocolException;
import java.util.List;
import java.util.Optional;

/** Speaks HTTP/1.1. */
final class Http1Connection extends HttpConnection {
    private final Optional<ProxyServer> forwarder;

    /** The forwarder is the proxy, if the socket leads to one that reads the requests. */
    Http1Connection(NetSocket socket, Peer peer, Optional<ProxyServer> forwarder) {
        super(socket, peer);
        this.forwarder = forwarder;
    }

    @Override
    void send(FetchRequest request, Listener responseListener) {
        listener = responseListener;
        StringBuilder head = new StringBuilder(512).append(request.method()).append(' ');
        head.append(forwarder.isPresent() ? request.url().origin() : "");
        head.append(request.url().pathAndQuery()).append(" HTTP/1.1\r\n");
        HttpHeaders forProxy = forwarder.map(ProxyServer::authorization).orElse(HttpHeaders.NONE);
        for (HttpHeaders headers : List.of(request.headers(), request.secretHeaders(), forProxy)) {
            for (HttpHeaders.Field field : headers.fields()) {
                head.append(field.name()).append(": ").append(field.value()).append("\r\n");
            }
        }
        socket.write(Buffer.buffer(
                head.append("\r\n").append(request.form().orElse("")).toString().getBytes(ISO_8859_1)));
    }

    @Override
    void received(ByteBuf bytes) throws ProtocolException {
        if (listener == null) {
            close();
        } else {
            listener.progressed(listener.reader().read(bytes));
        }
    }

    @Override
    boolean isForwarded() {
        return forwarder.isPresent();
    }
}
