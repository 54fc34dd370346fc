package dev.perennial.internal.cli.crawl;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;

/** The pages /0, /1 and so on, on loopback. Each links to the next, so they can be found only one by one. */
final class SmallSite implements AutoCloseable {
    private final HttpServer server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    private final List<String> requested = new CopyOnWriteArrayList<>();
    private final int pages;
    private volatile int robotsStatus = 404;

    SmallSite(int pages) throws IOException {
        this.pages = pages;
        server.createContext("/", this::answer);
        server.start();
    }

    String url(String path) {
        return "http://127.0.0.1:" + server.getAddress().getPort() + path;
    }

    void answerRobotsWith(int status) {
        robotsStatus = status;
    }

    /** The numbers of the pages that were requested, in order. */
    List<Integer> fetched() {
        return requested.stream()
                .filter(path -> path.matches("/\\d+"))
                .map(path -> Integer.valueOf(path.substring(1)))
                .toList();
    }

    private void answer(HttpExchange exchange) throws IOException {
        try (exchange) {
            String path = exchange.getRequestURI().getPath();
            requested.add(path);
            if (!path.matches("/\\d+")) {
                exchange.sendResponseHeaders(path.equals("/robots.txt") ? robotsStatus : 404, -1);
                return;
            }
            int next = (Integer.parseInt(path.substring(1)) + 1) % pages;
            byte[] body = ("<title>Page</title><a href=" + next + ">next</a>").getBytes(UTF_8);
            exchange.getResponseHeaders().set("Content-Type", "text/html");
            exchange.sendResponseHeaders(200, body.length);
            exchange.getResponseBody().write(body);
        }
    }

    @Override
    public void close() {
        server.stop(0);
    }
}
