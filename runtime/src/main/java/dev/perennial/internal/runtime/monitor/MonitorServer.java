package dev.perennial.internal.runtime.monitor;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.net.InetAddresses;
import com.google.common.util.concurrent.ThreadFactoryBuilder;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import dev.perennial.internal.core.InputException;
import dev.perennial.internal.core.format.JsonStrings;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Serves the three routes. It is the JDK's server, which starts in milliseconds and shares no thread with the roles. */
final class MonitorServer implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(MonitorServer.class);
    private static final String TEXT = "text/plain; charset=utf-8";

    private record Reply(int status, String type, String body) {}

    private final Map<String, Supplier<Reply>> routes;
    private final HttpServer server;
    private final ExecutorService threads = Executors.newCachedThreadPool(new ThreadFactoryBuilder()
            .setNameFormat("monitor-%d")
            .setDaemon(true)
            .build());

    MonitorServer(
            InetSocketAddress address,
            Supplier<List<String>> whyNotAlive,
            Supplier<List<String>> whyNotReady,
            Supplier<String> metrics) {
        routes = Map.of(
                "/healthz", () -> verdict(whyNotAlive.get()),
                "/readyz", () -> verdict(whyNotReady.get()),
                "/metrics", () -> new Reply(200, "text/plain; version=0.0.4; charset=utf-8", metrics.get()));
        // A request holds a thread until it is whole. The server takes its limits only from these properties.
        System.getProperties().putIfAbsent("sun.net.httpserver.maxReqTime", "10");
        System.getProperties().putIfAbsent("sun.net.httpserver.maxRspTime", "60");
        System.getProperties().putIfAbsent("jdk.httpserver.maxConnections", "200");
        try {
            server = HttpServer.create(address, 0);
        } catch (IOException e) {
            throw new InputException(
                    "--monitor cannot listen on " + InetAddresses.toUriString(address.getAddress()) + ":"
                            + address.getPort() + " (" + e.getMessage() + "); give each process an address of its own",
                    e);
        }
        server.createContext("/", this::answer);
        server.setExecutor(threads);
        server.start();
    }

    int port() {
        return server.getAddress().getPort();
    }

    private static Reply verdict(List<String> problems) {
        String body = "{\"status\":\"" + (problems.isEmpty() ? "up" : "down") + "\",\"problems\":["
                + problems.stream().map(JsonStrings::quote).collect(Collectors.joining(",")) + "]}\n";
        return new Reply(problems.isEmpty() ? 200 : 503, "application/json", body);
    }

    private void answer(HttpExchange exchange) throws IOException {
        try (exchange) {
            boolean head = exchange.getRequestMethod().equals("HEAD");
            Reply reply = head || exchange.getRequestMethod().equals("GET")
                    ? get(String.valueOf(exchange.getRequestURI().getPath()))
                    : new Reply(405, TEXT, "Only GET and HEAD are allowed.\n");
            byte[] body = reply.body().getBytes(UTF_8);
            exchange.getResponseHeaders().set("Content-Type", reply.type());
            exchange.getResponseHeaders().set("Cache-Control", "no-store");
            exchange.getResponseHeaders().set("Allow", "GET, HEAD");
            exchange.sendResponseHeaders(reply.status(), head ? -1 : body.length);
            if (!head) {
                exchange.getResponseBody().write(body);
            }
        }
    }

    private Reply get(String path) {
        try {
            return routes.getOrDefault(path, () -> new Reply(404, TEXT, "Try /healthz, /readyz or /metrics.\n"))
                    .get();
        } catch (RuntimeException e) {
            LOG.warn("The monitor failed to answer {}", path, e);
            return new Reply(500, TEXT, "The monitor failed; the log says why.\n");
        }
    }

    @Override
    public void close() {
        server.stop(0);
        threads.shutdownNow();
    }
}
