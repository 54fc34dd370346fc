package dev.perennial.internal.simulator.web;

import io.vertx.core.Future;
import io.vertx.core.Vertx;
import io.vertx.core.VertxOptions;
import io.vertx.core.file.FileSystemOptions;
import io.vertx.core.http.HttpServer;
import io.vertx.core.http.HttpServerOptions;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.core.http.HttpServerResponse;
import io.vertx.core.net.HostAndPort;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.time.Duration;
import java.time.InstantSource;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CompletionException;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Serves a synthetic web on loopback only, from one thread. */
public final class WebServer implements AutoCloseable {
    private static final int SITES_PER_BLOCK = 250;

    /**
     * How to serve.
     *
     * @param port 0 for any free one
     * @param named gives the sites names under {@code .localhost}, all on 127.0.0.1, instead of an address each in
     *     127.0.0.0/16. Systems with one loopback address, such as macOS, always get names.
     * @param responseDelay how long each response is held back
     * @param logged keeps every request in memory
     */
    public record Options(int port, boolean named, Duration responseDelay, boolean logged) {
        public static final Options LOGGED = new Options(0, false, Duration.ZERO, true);

        public Options withResponseDelay(Duration delay) {
            return new Options(port, named, delay, logged);
        }
    }

    private final Vertx vertx = Vertx.vertx(new VertxOptions()
            .setEventLoopPoolSize(1)
            .setFileSystemOptions(new FileSystemOptions().setClassPathResolvingEnabled(false)));
    private final Options options;
    private final InstantSource clock;
    private final SyntheticResponder responder;
    private final RequestLog log = new RequestLog();
    private final List<String> hosts;
    private final Map<String, Integer> sites = new HashMap<>();
    private final boolean named;
    private volatile int port;

    private WebServer(SyntheticWeb web, Options options, InstantSource clock) {
        this.options = options;
        this.clock = clock;
        this.responder = new SyntheticResponder(web, this::origin);
        this.named = options.named() || !hasManyLoopbackAddresses();
        this.hosts = IntStream.range(0, web.plan().sites())
                .mapToObj(site ->
                        named ? ProseGenerator.slug(ProseGenerator.siteName(site)) + ".localhost" : address(site))
                .toList();
        hosts.forEach(host -> sites.put(host, sites.size()));
    }

    /** Returns once every site listens. Throws if the port is taken. */
    public static WebServer start(SyntheticWeb web, Options options, InstantSource clock) throws IOException {
        WebServer server = new WebServer(web, options, clock);
        try {
            server.vertx
                    .deployVerticle(context -> server.listenAll())
                    .toCompletionStage()
                    .toCompletableFuture()
                    .join();
            return server;
        } catch (CompletionException e) {
            server.close();
            throw new IOException("cannot listen on port " + options.port() + " of loopback", e);
        }
    }

    public int port() {
        return port;
    }

    public String host(int site) {
        return hosts.get(site);
    }

    public String origin(int site) {
        return "http://" + host(site) + ":" + port;
    }

    public String url(WebPage page) {
        return origin(page.site()) + page.path();
    }

    /** The front page of every site. */
    public List<String> seeds() {
        return IntStream.range(0, hosts.size())
                .mapToObj(site -> origin(site) + "/")
                .toList();
    }

    /** Empty unless the options ask for it. */
    public RequestLog log() {
        return log;
    }

    @Override
    public void close() {
        vertx.close().await();
    }

    private Future<?> listenAll() {
        return listen(named ? "127.0.0.1" : host(0), options.port()).compose(first -> {
            port = first.actualPort();
            return Future.all(hosts.stream()
                    .skip(named ? hosts.size() : 1)
                    .map(host -> listen(host, port))
                    .toList());
        });
    }

    private Future<HttpServer> listen(String address, int onPort) {
        return vertx.createHttpServer(
                        new HttpServerOptions().setHttp2ClearTextEnabled(false).setAcceptBacklog(4096))
                .requestHandler(this::received)
                .listen(onPort, address);
    }

    private void received(HttpServerRequest request) {
        long start = System.nanoTime();
        HostAndPort authority = request.authority();
        Integer site = authority == null ? null : sites.get(authority.host());
        if (site == null) {
            request.response().setStatusCode(421).end();
        } else if (options.responseDelay().toMillis() == 0) {
            respond(request, site, start);
        } else {
            vertx.setTimer(options.responseDelay().toMillis(), timer -> respond(request, site, start));
        }
    }

    private void respond(HttpServerRequest request, int site, long start) {
        String validator = Stream.of("If-None-Match", "If-Modified-Since")
                .map(request::getHeader)
                .filter(Objects::nonNull)
                .findFirst()
                .orElse("");
        long now = clock.millis();
        SyntheticResponder.Answer answer = responder.answer(site, request.uri(), validator, now);
        HttpServerResponse response = request.response();
        if (options.logged()) {
            // A client that has hung up may rightly have begun its next request already.
            long end = response.closed() ? start : System.nanoTime();
            log.add(new RequestLog.Entry(
                    site,
                    host(site),
                    request.uri(),
                    start,
                    end,
                    now,
                    !validator.isEmpty(),
                    answer.status(),
                    answer.version()));
        }
        response.setStatusCode(answer.status()).headers().addAll(answer.headers());
        response.end(answer.body());
    }

    private static String address(int site) {
        return "127.0." + (1 + site / SITES_PER_BLOCK) + "." + (1 + site % SITES_PER_BLOCK);
    }

    private static boolean hasManyLoopbackAddresses() {
        try (ServerSocket probe = new ServerSocket()) {
            probe.bind(new InetSocketAddress(address(0), 0));
            return true;
        } catch (IOException e) {
            return false;
        }
    }
}
