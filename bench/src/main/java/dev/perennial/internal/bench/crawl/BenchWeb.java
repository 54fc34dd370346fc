package dev.perennial.internal.bench.crawl;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import com.google.common.net.InetAddresses;
import com.google.common.util.concurrent.Uninterruptibles;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetSocketAddress;
import java.net.StandardSocketOptions;
import java.nio.ByteBuffer;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Serves a web on loopback. It shares the machine with the crawler that is measured, so it is one thread that knows only
 * as much HTTP as crawlers use: GET, keep-alive and If-None-Match.
 */
final class BenchWeb implements AutoCloseable {
    private static final String ETAG = "\"1\"";
    private static final String ROBOTS = "User-agent: *\nDisallow: " + PageWriter.FORBIDDEN + "\n";
    private static final int MAX_HEADER_BYTES = 256;

    private static final class Client {
        final SocketChannel channel;
        final int site;
        final ByteBuffer request = ByteBuffer.allocate(4096);
        ByteBuffer unsent = ByteBuffer.allocate(0);
        boolean closing;

        Client(SocketChannel channel, int site) {
            this.channel = channel;
            this.site = site;
        }
    }

    private record DelayedRequest(long until, SelectionKey key, String request) {}

    private final WebShape shape;
    private final ServerCounts serverCounts;
    private final Selector selector = Selector.open();
    private final Deque<DelayedRequest> delayed = new ArrayDeque<>();
    private final ByteBuffer response = ByteBuffer.allocateDirect(1 << 20);
    private final Thread thread = new Thread(this::serve, "web");
    private final PageWriter pages;
    private int port;
    private volatile boolean paused;
    private volatile boolean closed;

    BenchWeb(WebShape shape) throws IOException {
        this.shape = shape;
        serverCounts = new ServerCounts(shape.pages());
        for (int site = 0; site < shape.sites(); site++) {
            ServerSocketChannel listener = ServerSocketChannel.open()
                    .bind(new InetSocketAddress(InetAddresses.forString(WebShape.address(site)), port));
            port = listener.socket().getLocalPort();
            listener.configureBlocking(false).register(selector, SelectionKey.OP_ACCEPT, site);
        }
        pages = new PageWriter(shape, port);
        thread.setDaemon(true);
        thread.start();
    }

    WebShape shape() {
        return shape;
    }

    ServerCounts serverCounts() {
        return serverCounts;
    }

    List<String> seeds() {
        return IntStream.range(0, shape.sites())
                .mapToObj(site -> "http://" + WebShape.address(site) + ":" + port + "/")
                .toList();
    }

    /** While paused it answers no page, so that the crawler works off what it has. */
    void pause(boolean on) {
        paused = on;
    }

    private void serve() {
        try (selector) {
            while (!closed) {
                selector.select(this::handleReady, delayed.isEmpty() ? 0 : 10);
                while (!paused && !delayed.isEmpty() && delayed.element().until() - System.nanoTime() <= 0) {
                    DelayedRequest due = delayed.remove();
                    answer(due.key(), due.request());
                }
            }
            selector.keys().forEach(BenchWeb::closeChannel);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private void handleReady(SelectionKey key) {
        try {
            if (key.isAcceptable()) {
                SocketChannel channel = ((ServerSocketChannel) key.channel()).accept();
                channel.setOption(StandardSocketOptions.TCP_NODELAY, true).configureBlocking(false);
                channel.register(selector, SelectionKey.OP_READ, new Client(channel, (Integer) key.attachment()));
            } else if (key.isWritable()) {
                send(key, ((Client) key.attachment()).unsent);
            } else {
                read(key);
            }
        } catch (IOException e) {
            closeChannel(key);
        }
    }

    private void read(SelectionKey key) throws IOException {
        Client client = (Client) key.attachment();
        if (!client.request.hasRemaining() || client.channel.read(client.request) < 0) {
            closeChannel(key);
            return;
        }
        String request = new String(client.request.array(), 0, client.request.position(), ISO_8859_1);
        if (!request.endsWith("\r\n\r\n")) {
            return;
        }
        client.request.clear();
        serverCounts.requested();
        if ((shape.latency().isZero() && !paused) || request.startsWith("GET /robots.txt ")) {
            answer(key, request);
        } else {
            delayed.add(new DelayedRequest(System.nanoTime() + shape.latency().toNanos(), key, request));
            serverCounts.notePending(delayed.size());
        }
    }

    private void answer(SelectionKey key, String request) {
        Client client = (Client) key.attachment();
        String path = request.split(" ", 3)[1];
        int page = shape.pageAt(path);
        client.closing = request.contains("Connection: close") || request.contains(" HTTP/1.0\r\n");
        response.clear().position(MAX_HEADER_BYTES);
        String head;
        if (page >= 0 && request.contains("If-None-Match: " + ETAG)) {
            serverCounts.answeredUnchanged();
            head = "304 Not Modified\r\nETag: " + ETAG;
        } else if (page >= 0) {
            pages.write(client.site, page, response);
            serverCounts.served(client.site * shape.pagesPerSite() + page);
            head = "200 OK\r\nContent-Type: text/html; charset=utf-8\r\nETag: " + ETAG + contentLength();
        } else if (path.equals("/robots.txt")) {
            response.put(ROBOTS.getBytes(ISO_8859_1));
            head = "200 OK\r\nContent-Type: text/plain" + contentLength();
        } else {
            if (path.startsWith(PageWriter.FORBIDDEN)) {
                serverCounts.askedForForbidden();
            }
            head = "404 Not Found" + contentLength();
        }
        byte[] bytes = ("HTTP/1.1 " + head + "\r\n\r\n").getBytes(ISO_8859_1);
        response.flip().position(MAX_HEADER_BYTES - bytes.length).put(MAX_HEADER_BYTES - bytes.length, bytes);
        try {
            send(key, response);
        } catch (IOException e) {
            closeChannel(key);
        }
    }

    private String contentLength() {
        return "\r\nContent-Length: " + (response.position() - MAX_HEADER_BYTES);
    }

    private static void send(SelectionKey key, ByteBuffer bytes) throws IOException {
        Client client = (Client) key.attachment();
        client.channel.write(bytes);
        if (bytes.hasRemaining()) {
            client.unsent = ByteBuffer.allocate(bytes.remaining()).put(bytes).flip();
            key.interestOps(SelectionKey.OP_WRITE);
        } else if (client.closing) {
            closeChannel(key);
        } else {
            key.interestOps(SelectionKey.OP_READ);
        }
    }

    private static void closeChannel(SelectionKey key) {
        try {
            key.channel().close();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @Override
    public void close() {
        closed = true;
        selector.wakeup();
        Uninterruptibles.joinUninterruptibly(thread);
    }
}
