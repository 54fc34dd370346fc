package dev.perennial.internal.cli.crawl;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Pages that have changed at every request. One turns from storms to floods and back, and the rest only chatter. */
final class NewsSite implements AutoCloseable {
    static final String NEWS = "/news";
    static final List<String> CHATTER =
            IntStream.range(0, 7).mapToObj(i -> "/chatter" + i).toList();

    private static final List<String> REMARKS = List.of(
            "The cat sleeps on a warm sill all afternoon.",
            "Somebody has left three bicycles behind our shed.",
            "Lunch was soup again, with plenty of bread.");

    private final HttpServer server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    private final List<String> log = new CopyOnWriteArrayList<>();

    NewsSite() throws IOException {
        server.createContext("/", this::answer);
        server.start();
    }

    String url(String path) {
        return "http://127.0.0.1:" + server.getAddress().getPort() + path;
    }

    List<String> urls() {
        return Stream.concat(Stream.of(NEWS), CHATTER.stream()).map(this::url).toList();
    }

    /** The paths of the pages that were requested, in order. */
    List<String> log() {
        return List.copyOf(log);
    }

    private void answer(HttpExchange exchange) throws IOException {
        try (exchange) {
            String path = exchange.getRequestURI().getPath();
            if (!path.equals(NEWS) && !CHATTER.contains(path)) {
                exchange.sendResponseHeaders(404, -1);
                return;
            }
            int version = Collections.frequency(log, path);
            log.add(path);
            String topic =
                    version % 2 == 0 ? "Storms are coming from the west." : "Rivers rise and floods close roads.";
            byte[] body = ("<p>" + (path.equals(NEWS) ? topic : REMARKS.get(version % REMARKS.size()))).getBytes(UTF_8);
            exchange.getResponseHeaders().set("Content-Type", "text/html");
            // A kept connection would wait 40 ms for each body, since the server sends it apart from the headers.
            exchange.getResponseHeaders().set("Connection", "close");
            exchange.sendResponseHeaders(200, body.length);
            exchange.getResponseBody().write(body);
        }
    }

    @Override
    public void close() {
        server.stop(0);
    }
}
