package dev.perennial.internal.bench.soak;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Stream;

/** The HTML files of one directory as several sites on loopback, with validators. Counts its answers for pages. */
final class DirectoryWeb implements AutoCloseable {
    private final Map<String, String> pages = new HashMap<>();
    private final List<HttpServer> servers = new ArrayList<>();
    private final AtomicLong answers = new AtomicLong();
    private volatile boolean changing;

    DirectoryWeb(Path directory, int sites) throws IOException {
        try (Stream<Path> files = Files.list(directory)) {
            for (Path file :
                    files.filter(path -> path.toString().endsWith(".html")).toList()) {
                pages.put("/" + file.getFileName(), Files.readString(file));
            }
        }
        System.setProperty("sun.net.httpserver.nodelay", "true");
        for (int site = 1; site <= sites; site++) {
            HttpServer server = HttpServer.create(new InetSocketAddress("127.0.1." + site, 0), 0);
            server.createContext("/", this::answer);
            server.start();
            servers.add(server);
        }
    }

    List<String> seeds() {
        return servers.stream()
                .map(server -> "http://" + server.getAddress().getHostString() + ":"
                        + server.getAddress().getPort() + "/index.html")
                .toList();
    }

    List<String> urlsOfOneSite() {
        return pages.keySet().stream()
                .map(path -> seeds().get(0).replace("/index.html", path))
                .toList();
    }

    double meanPageBytes() {
        return pages.values().stream()
                .mapToInt(page -> page.getBytes(UTF_8).length)
                .average()
                .orElseThrow();
    }

    long answers() {
        return answers.get();
    }

    /** From now on every answer ends in a sentence of its own. */
    void startChanging() {
        changing = true;
    }

    private void answer(HttpExchange exchange) throws IOException {
        try (exchange) {
            String page = pages.get(exchange.getRequestURI().getPath());
            if (page == null) {
                exchange.sendResponseHeaders(404, -1);
                return;
            }
            long number = answers.incrementAndGet();
            if (changing) {
                page = page.replace("</body>", "<p>This page was revised in pass " + number + ".</p></body>");
            }
            String tag = "\"" + Integer.toHexString(page.hashCode()) + "\"";
            exchange.getResponseHeaders().set("ETag", tag);
            if (tag.equals(exchange.getRequestHeaders().getFirst("If-None-Match"))) {
                exchange.sendResponseHeaders(304, -1);
                return;
            }
            byte[] body = page.getBytes(UTF_8);
            exchange.getResponseHeaders().set("Content-Type", "text/html; charset=utf-8");
            exchange.sendResponseHeaders(200, body.length);
            exchange.getResponseBody().write(body);
        }
    }

    @Override
    public void close() {
        servers.forEach(server -> server.stop(0));
    }
}
