package dev.perennial.internal.cli.read;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;

/** A small site on loopback with one page for each thing that the archive must get right. */
final class HarbourSite implements AutoCloseable {
    private final HttpServer server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    /** Stands for the live web: a page refers to it, and nothing may connect. */
    final ServerSocket outside = new ServerSocket(0, 50, InetAddress.getLoopbackAddress());

    private volatile boolean edited;

    HarbourSite() throws IOException {
        server.createContext("/", this::answer);
        server.start();
    }

    String url(String path) {
        return "http://127.0.0.1:" + server.getAddress().getPort() + "/" + path;
    }

    /** Changes one word of the news, and takes the offer down. */
    void edit() {
        edited = true;
    }

    static String news(String hour) {
        return page(
                "Harbour news",
                "<p>The ferry leaves at " + hour + " every morning, whatever the weather.<p>Café open.");
    }

    private void answer(HttpExchange http) throws IOException {
        http.getResponseHeaders().set("Content-Type", "text/html; charset=utf-8");
        switch (http.getRequestURI().getPath()) {
            case "/" ->
                send(
                        http,
                        200,
                        page(
                                "Harbour",
                                Stream.of("news", "etag", "plain", "old", "offer", "markup", "private")
                                        .map(path -> "<p><a href=/" + path + ">" + path + "</a>")
                                        .collect(Collectors.joining())));
            case "/robots.txt" ->
                send(with(http, "Content-Type", "text/plain"), 200, "User-agent: *\nDisallow: /private\n");
            case "/style.css" -> send(with(http, "Content-Type", "text/css"), 200, "h1 { color: navy }");
            case "/news" -> send(with(http, "Content-Encoding", "gzip"), 200, gzip(news(edited ? "ten" : "nine")));
            case "/etag" -> {
                boolean known = "\"1\"".equals(http.getRequestHeaders().getFirst("If-None-Match"));
                send(
                        with(http, "ETag", "\"1\""),
                        known ? 304 : 200,
                        known ? "" : page("Tides", "The tide table is printed once a year."));
            }
            case "/plain" -> send(http, 200, page("Lighthouse", "The lighthouse was built in 1871."));
            case "/old" -> send(with(http, "Location", "/new"), 301, "");
            case "/new" -> send(http, 200, page("Office", "The office has moved to the quay."));
            case "/offer" -> send(http, edited ? 404 : 200, page("Offer", edited ? "Sold." : "A dinghy for sale."));
            case "/markup" -> send(http, 200, markup());
            case "/unlinked" -> send(http, 200, page("Nothing links here", "Only a seed leads to this page."));
            default -> send(http, 404, "");
        }
    }

    private String markup() {
        return page("&lt;img src=x onerror=alert(1)&gt;\033[2J", """
                <p id=p>The script has not run.<script>p.textContent = 'It has.'</script>
                <link rel=preconnect href=OUT><meta http-equiv=refresh content="0;OUT"><img src=OUT srcset=OUT>
                <iframe src=OUT></iframe><style>@import 'OUT'; p { background: url(OUT) }</style>
                """.replace(
                        "OUT", "http://127.0.0.1:" + outside.getLocalPort() + "/outside"));
    }

    private static String page(String title, String body) {
        return "<!doctype html><title>" + title + "</title><link rel=stylesheet href=/style.css><h1>" + title + "</h1>"
                + body;
    }

    private static HttpExchange with(HttpExchange http, String header, String value) {
        http.getResponseHeaders().set(header, value);
        return http;
    }

    private static byte[] gzip(String text) throws IOException {
        ByteArrayOutputStream packed = new ByteArrayOutputStream();
        try (OutputStream out = new GZIPOutputStream(packed)) {
            out.write(text.getBytes(UTF_8));
        }
        return packed.toByteArray();
    }

    private static void send(HttpExchange http, int status, String body) throws IOException {
        send(http, status, body.getBytes(UTF_8));
    }

    private static void send(HttpExchange http, int status, byte[] body) throws IOException {
        try (http) {
            http.sendResponseHeaders(status, body.length == 0 ? -1 : body.length);
            http.getResponseBody().write(body);
        }
    }

    @Override
    public void close() throws IOException {
        server.stop(0);
        outside.close();
    }
}
