package dev.perennial.internal.fetcher.http;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.perennial.internal.archive.warc.HttpHeaders;
import dev.perennial.internal.fetcher.lease.FetchRequest;
import io.netty.buffer.ByteBuf;
import io.netty.channel.AdaptiveRecvByteBufAllocator;
import io.netty.channel.ChannelConfig;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.internal.net.NetSocketInternal;
import io.vertx.core.net.NetSocket;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** An open socket that carries one request at a time. Used on one event loop. */
final class HttpConnection {
    /** The most that one read brings in, and so the most by which a transfer overshoots its reserved memory. */
    private static final int MAX_READ = 32 << 10;

    interface Listener {
        /** The bytes are valid only during the call. */
        void received(ByteBuf bytes);

        /** The cause is null if the server closed in good order. */
        void closed(@Nullable Throwable cause);
    }

    private final NetSocket socket;
    private final ChannelConfig channel;
    private final String address;
    private final Optional<HttpProxy> forwarder;
    private @Nullable Listener listener;
    private boolean open = true;

    /** The forwarder is the proxy, if the socket leads to one that reads the requests. */
    HttpConnection(NetSocket socket, String address, Optional<HttpProxy> forwarder) {
        NetSocketInternal internal = (NetSocketInternal) socket;
        this.socket = socket;
        this.address = address;
        this.forwarder = forwarder;
        this.channel = internal.channelHandlerContext().channel().config();
        channel.setRecvByteBufAllocator(new AdaptiveRecvByteBufAllocator(1024, MAX_READ, MAX_READ));
        internal.messageHandler(message -> received((ByteBuf) message));
        socket.exceptionHandler(this::ended);
        socket.closeHandler(ignored -> ended(null));
    }

    void send(FetchRequest request, Listener responseListener) {
        listener = responseListener;
        StringBuilder head = new StringBuilder(512).append("GET ");
        head.append(forwarder.isPresent() ? request.url().origin() : "");
        head.append(request.url().pathAndQuery()).append(" HTTP/1.1\r\n");
        HttpHeaders forProxy = forwarder.map(HttpProxy::authorization).orElse(HttpHeaders.NONE);
        for (HttpHeaders headers : List.of(request.headers(), request.secretHeaders(), forProxy)) {
            for (HttpHeaders.Field field : headers.fields()) {
                head.append(field.name()).append(": ").append(field.value()).append("\r\n");
            }
        }
        socket.write(Buffer.buffer(head.append("\r\n").toString().getBytes(ISO_8859_1)));
    }

    /** Stops at the socket. Vert.x's own pause would first fill a queue of its own for each connection. */
    void setReading(boolean reading) {
        channel.setAutoRead(reading);
    }

    /** From now on, anything that arrives was not asked for, and closes the connection. */
    void idle() {
        listener = null;
    }

    String address() {
        return address;
    }

    boolean isForwarded() {
        return forwarder.isPresent();
    }

    boolean isOpen() {
        return open;
    }

    void close() {
        listener = null;
        open = false;
        socket.close();
    }

    private void received(ByteBuf bytes) {
        try {
            if (listener != null) {
                listener.received(bytes);
            } else {
                close();
            }
        } finally {
            bytes.release();
        }
    }

    private void ended(@Nullable Throwable cause) {
        Listener last = listener;
        close();
        if (last != null) {
            last.closed(cause);
        }
    }
}
