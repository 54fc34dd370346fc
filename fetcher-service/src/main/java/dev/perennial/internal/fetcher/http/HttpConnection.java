package dev.perennial.internal.fetcher.http;

import dev.perennial.internal.fetcher.lease.FetchRequest;
import io.netty.buffer.ByteBuf;
import io.netty.channel.AdaptiveRecvByteBufAllocator;
import io.netty.channel.ChannelHandlerContext;
import io.vertx.core.internal.net.NetSocketInternal;
import io.vertx.core.net.NetSocket;
import java.net.ProtocolException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** An open socket that carries one request at a time. Used on one event loop. */
abstract sealed class HttpConnection permits Http1Connection, Http2Connection {
    /** The most that one read brings in, and so the most by which a transfer overshoots its reserved memory. */
    private static final int MAX_READ = 32 << 10;

    interface Listener {
        /** Where the connection puts the response. */
        ResponseReader reader();

        /** The reader has been given more, or the last of it. */
        void progressed(boolean complete);

        /** The cause is null if the server closed in good order. */
        void closed(@Nullable Throwable cause);
    }

    /**
     * What is known about the other end.
     *
     * @param address empty if a proxy chose it
     * @param protocols as {@link HttpResponse} has them
     */
    record Peer(String address, List<String> protocols) {}

    final NetSocketInternal socket;
    final ChannelHandlerContext channel;
    private final Peer peer;

    @Nullable
    Listener listener;

    private boolean open = true;

    HttpConnection(NetSocket socket, Peer peer) {
        this.socket = (NetSocketInternal) socket;
        this.peer = peer;
        this.channel = this.socket.channelHandlerContext();
        channel.channel().config().setRecvByteBufAllocator(new AdaptiveRecvByteBufAllocator(1024, MAX_READ, MAX_READ));
        this.socket.messageHandler(message -> receive((ByteBuf) message));
        socket.exceptionHandler(this::ended);
        socket.closeHandler(ignored -> ended(null));
    }

    abstract void send(FetchRequest request, Listener responseListener);

    /** The bytes are valid only during the call. */
    abstract void received(ByteBuf bytes) throws ProtocolException;

    /** Whether it leads to a proxy that reads the requests. */
    boolean isForwarded() {
        return false;
    }

    /** Whether the server takes another request. */
    boolean isOpen() {
        return open;
    }

    /** Stops at the socket. Vert.x's own pause would first fill a queue of its own for each connection. */
    final void setReading(boolean reading) {
        channel.channel().config().setAutoRead(reading);
    }

    /** From now on, any response that arrives was not asked for. */
    final void idle() {
        listener = null;
    }

    final Peer peer() {
        return peer;
    }

    void close() {
        listener = null;
        open = false;
        socket.close();
    }

    void ended(@Nullable Throwable cause) {
        Listener last = listener;
        close();
        if (last != null) {
            last.closed(cause);
        }
    }

    private void receive(ByteBuf bytes) {
        try {
            if (open) {
                received(bytes);
            }
        } catch (ProtocolException e) {
            ended(e);
        } finally {
            bytes.release();
        }
    }
}
