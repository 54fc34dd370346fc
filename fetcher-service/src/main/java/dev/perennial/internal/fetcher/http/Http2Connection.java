package dev.perennial.internal.fetcher.http;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.perennial.internal.archive.warc.HttpHeaders;
import dev.perennial.internal.fetcher.lease.FetchRequest;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelFutureListener;
import io.netty.channel.ChannelHandlerContext;
import io.netty.handler.codec.http2.DefaultHttp2FrameReader;
import io.netty.handler.codec.http2.DefaultHttp2FrameWriter;
import io.netty.handler.codec.http2.DefaultHttp2Headers;
import io.netty.handler.codec.http2.DefaultHttp2HeadersDecoder;
import io.netty.handler.codec.http2.Http2CodecUtil;
import io.netty.handler.codec.http2.Http2Error;
import io.netty.handler.codec.http2.Http2Exception;
import io.netty.handler.codec.http2.Http2FrameAdapter;
import io.netty.handler.codec.http2.Http2Headers;
import io.netty.handler.codec.http2.Http2HeadersEncoder;
import io.netty.handler.codec.http2.Http2Settings;
import io.vertx.core.net.NetSocket;
import java.net.ProtocolException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Speaks HTTP/2 (RFC 9113) with Netty's frame codec. Politeness allows one request at a time, so there is at most one stream,
 * and a slow reader holds the server back at the socket, as with HTTP/1.1.
 */
final class Http2Connection extends HttpConnection {
    private static final int WINDOW = 16 << 20;
    private static final int CONNECTION = 0;
    /** RFC 9113, section 8.2.2. The host goes into the authority. */
    private static final Set<String> NOT_SENT =
            Set.of("host", "connection", "keep-alive", "proxy-connection", "te", "transfer-encoding", "upgrade");

    /** The server's HTTP/2 is at fault, or it asks for HTTP/1.1. */
    static final class FallBackException extends ProtocolException {
        private static final long serialVersionUID = 1L;

        FallBackException(String message) {
            super("HTTP/2: " + message);
        }
    }

    private final DefaultHttp2FrameReader frames =
            new DefaultHttp2FrameReader(new DefaultHttp2HeadersDecoder(false, (long) ResponseReader.MAX_HEAD_BYTES));
    private final DefaultHttp2FrameWriter writer =
            new DefaultHttp2FrameWriter(Http2HeadersEncoder.NEVER_SENSITIVE, true);
    private final Frames handler = new Frames();
    private ByteBuf unread = Unpooled.buffer(0);
    private int stream = -1;
    private int takenFromConnection;
    private int takenFromStream;
    private boolean goingAway;

    Http2Connection(NetSocket socket, Peer peer) {
        super(socket, peer);
        unwatched(channel.write(Http2CodecUtil.connectionPrefaceBuf()));
        unwatched(writer.writeSettings(
                channel, new Http2Settings().pushEnabled(false).initialWindowSize(WINDOW), channel.newPromise()));
        widenWindow(CONNECTION, WINDOW);
        channel.flush();
    }

    @Override
    void send(FetchRequest request, Listener responseListener) {
        listener = responseListener;
        stream += 2;
        takenFromStream = 0;
        Http2Headers head = new DefaultHttp2Headers(false)
                .method(request.method())
                .authority(request.url().authority())
                .scheme("https")
                .path(request.url().pathAndQuery());
        for (HttpHeaders headers : List.of(request.headers(), request.secretHeaders())) {
            for (HttpHeaders.Field field : headers.fields()) {
                String name = field.name().toLowerCase(Locale.ROOT);
                if (!NOT_SENT.contains(name)) {
                    head.add(name, field.value());
                }
            }
        }
        unwatched(writer.writeHeaders(channel, stream, head, 0, request.form().isEmpty(), channel.newPromise()));
        // A form is far smaller than any window of flow control.
        request.form()
                .ifPresent(form -> unwatched(writer.writeData(
                        channel, stream, Unpooled.copiedBuffer(form, ISO_8859_1), 0, true, channel.newPromise())));
        channel.flush();
    }

    @Override
    void received(ByteBuf bytes) throws ProtocolException {
        ByteBuf input = unread.writeBytes(bytes);
        try {
            frames.readFrame(channel, input, handler);
        } catch (Http2Exception | RuntimeException e) {
            throw new FallBackException(String.valueOf(e.getMessage()));
        }
        unread = Unpooled.buffer(input.readableBytes()).writeBytes(input);
        channel.flush();
        if (super.isOpen() && !channel.channel().isWritable()) {
            throw new FallBackException("the server does not read the answers to its frames");
        }
    }

    @Override
    boolean isOpen() {
        return super.isOpen() && !goingAway && stream < Integer.MAX_VALUE;
    }

    @Override
    void close() {
        if (super.isOpen()) {
            // Not at once, as a frame may be being read.
            channel.executor().execute(frames::close);
        }
        super.close();
    }

    /** A stream ends with a frame that says so, and never with its connection. */
    @Override
    void ended(@Nullable Throwable cause) {
        super.ended(
                cause != null ? cause : new ProtocolException("the connection closed before the end of the response"));
    }

    private void widenWindow(int id, int bytes) {
        unwatched(writer.writeWindowUpdate(channel, id, bytes, channel.newPromise()));
    }

    /** A write fails only with its connection, whose end is noticed. */
    private static void unwatched(ChannelFuture write) {
        write.addListener(ChannelFutureListener.CLOSE_ON_FAILURE);
    }

    private void refused(long code) {
        Http2Error error = Http2Error.valueOf(code);
        String message = "the server ended the stream with " + (error == null ? "error " + code : error.name());
        boolean blamesProtocol = error == Http2Error.HTTP_1_1_REQUIRED
                || error == Http2Error.PROTOCOL_ERROR
                || error == Http2Error.COMPRESSION_ERROR;
        ended(blamesProtocol ? new FallBackException(message) : new ProtocolException(message));
    }

    private final class Frames extends Http2FrameAdapter {
        @Override
        public void onHeadersRead(
                ChannelHandlerContext context,
                int id,
                Http2Headers head,
                int dependency,
                short weight,
                boolean exclusive,
                int padding,
                boolean last) {
            onHeadersRead(context, id, head, padding, last);
        }

        @Override
        public void onHeadersRead(ChannelHandlerContext context, int id, Http2Headers head, int padding, boolean last) {
            Listener current = listener;
            if (current == null || id != stream) {
                return;
            }
            try {
                // A later block holds trailers, which are not kept.
                if (!current.reader().hasStatus()) {
                    start(head, current.reader());
                }
                progress(current, last);
            } catch (ProtocolException e) {
                ended(e);
            }
        }

        @Override
        public int onDataRead(ChannelHandlerContext context, int id, ByteBuf data, int padding, boolean last) {
            int length = data.readableBytes() + padding;
            takenFromConnection += length;
            if (takenFromConnection > WINDOW / 2) {
                widenWindow(CONNECTION, takenFromConnection);
                takenFromConnection = 0;
            }
            Listener current = listener;
            if (current != null && id == stream) {
                takenFromStream += length;
                if (takenFromStream > WINDOW / 2 && !last) {
                    widenWindow(stream, takenFromStream);
                    takenFromStream = 0;
                }
                take(data, current, last);
            }
            return length;
        }

        @Override
        public void onRstStreamRead(ChannelHandlerContext context, int id, long code) {
            if (listener != null && id == stream) {
                refused(code);
            }
        }

        @Override
        public void onGoAwayRead(ChannelHandlerContext context, int lastServed, long code, ByteBuf debugData) {
            goingAway = true;
            if (listener == null || lastServed < stream || code != Http2Error.NO_ERROR.code()) {
                refused(code);
            }
        }

        @Override
        public void onSettingsRead(ChannelHandlerContext context, Http2Settings settings) throws Http2Exception {
            Long tableSize = settings.headerTableSize();
            if (tableSize != null) {
                writer.headersConfiguration()
                        .maxHeaderTableSize(Math.min(tableSize, Http2CodecUtil.DEFAULT_HEADER_TABLE_SIZE));
            }
            unwatched(writer.writeSettingsAck(channel, channel.newPromise()));
        }

        @Override
        public void onPingRead(ChannelHandlerContext context, long data) {
            unwatched(writer.writePing(channel, true, data, channel.newPromise()));
        }

        @Override
        public void onPushPromiseRead(
                ChannelHandlerContext context, int id, int promised, Http2Headers head, int padding) {
            ended(new FallBackException("the server pushes although it may not"));
        }

        private void start(Http2Headers head, ResponseReader reader) throws ProtocolException {
            String status = String.valueOf(head.status());
            if (!status.matches("[1-9]\\d\\d")) {
                throw new FallBackException("a response has no status");
            }
            if (!status.startsWith("1")) {
                List<HttpHeaders.Field> fields = new ArrayList<>();
                head.forEach(field -> fields.add(new HttpHeaders.Field(
                        field.getKey().toString(), field.getValue().toString())));
                reader.startStream(Integer.parseInt(status), fields);
            }
        }

        private void take(ByteBuf data, Listener current, boolean last) {
            try {
                if (current.reader().hasStatus() && current.reader().read(data)) {
                    current.progressed(true);
                } else {
                    progress(current, last);
                }
            } catch (ProtocolException e) {
                ended(e);
            }
        }

        private void progress(Listener current, boolean last) throws ProtocolException {
            if (last && !current.reader().hasStatus()) {
                throw new FallBackException("a stream ended without a response");
            }
            if (last) {
                current.reader().endOfStream();
            }
            current.progressed(last);
        }
    }
}
