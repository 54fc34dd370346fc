package dev.perennial.internal.console.http;

import com.google.common.net.InetAddresses;
import dev.perennial.internal.admin.CrawlAdmin;
import dev.perennial.internal.admin.access.AccessRole;
import dev.perennial.internal.admin.collection.CollectionYaml;
import dev.perennial.internal.core.ConflictException;
import dev.perennial.internal.core.InputException;
import dev.perennial.internal.core.NotFoundException;
import dev.perennial.internal.core.UnavailableException;
import dev.perennial.internal.core.text.PrintableText;
import io.vertx.core.Vertx;
import io.vertx.core.VertxOptions;
import io.vertx.core.file.FileSystemOptions;
import io.vertx.core.http.HttpServer;
import io.vertx.core.http.HttpServerOptions;
import io.vertx.ext.web.Router;
import io.vertx.ext.web.RoutingContext;
import io.vertx.ext.web.handler.BodyHandler;
import java.net.InetSocketAddress;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletionException;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The HTTP server. Its one event loop only moves bytes; whatever reads the crawl runs on a worker thread. */
public final class ConsoleServer implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(ConsoleServer.class);
    private static final int MAX_BODY_BYTES = 1 << 20;
    private static final Map<Integer, String> REFUSALS = Map.of(
            400, "the request is malformed",
            404, "there is nothing at this path",
            405, "this path does not take that method",
            413, "the request is larger than 1 MiB, or than 3 MiB for a collection or a seed file");

    private record Problem(String error) {}

    private final Vertx vertx = Vertx.vertx(new VertxOptions()
            .setEventLoopPoolSize(1)
            .setWorkerPoolSize(6)
            .setMaxEventLoopExecuteTime(TimeUnit.SECONDS.toNanos(30))
            .setFileSystemOptions(
                    new FileSystemOptions().setClassPathResolvingEnabled(false).setFileCachingEnabled(false)));
    private final Router router = Router.router(vertx);
    private final String url;

    /** Serves plain HTTP. */
    public ConsoleServer(CrawlAdmin crawl, InetSocketAddress address, Optional<String> token) {
        this(crawl, address, token, Optional.empty());
    }

    /** Returns once it listens. */
    public ConsoleServer(
            CrawlAdmin crawl, InetSocketAddress address, Optional<String> token, Optional<TlsIdentity> tls) {
        Authenticator authenticator = new Authenticator(
                vertx, crawl.tokens(), token, address.getAddress().isLoopbackAddress());
        router.route().handler(new AccessGuard(authenticator)::check);
        BodyHandler small = BodyHandler.create(false).setBodyLimit(MAX_BODY_BYTES);
        BodyHandler large = BodyHandler.create(false).setBodyLimit(CollectionYaml.MAX_BYTES);
        router.route()
                .handler(context -> (CollectionRoutes.LARGE_BODIES
                                        .matcher(context.normalizedPath())
                                        .matches()
                                ? large
                                : small)
                        .handle(context));
        ConsoleRoutes routes = new ConsoleRoutes(router);
        BlockingRouter readers = routes.requiring(AccessRole.READER).allowingCollectionTokens();
        new ApiRoutes(crawl, new RateHistory(vertx, crawl)).addTo(routes);
        new AccessRoutes(crawl, authenticator).addTo(routes);
        new PurgeRoutes(crawl.purges()).addTo(routes.requiring(AccessRole.ADMIN));
        new CollectionRoutes(crawl.collections()).addTo(routes);
        new SelectorRoutes(crawl)
                .addTo(readers, routes.requiring(AccessRole.EDITOR).allowingCollectionTokens());
        new ChangeStreams(crawl, authenticator).addTo(readers);
        new AtomFeed(crawl).addTo(readers);
        new MementoRoutes(crawl).addTo(readers);
        StaticAssets.addTo(readers);
        router.route().failureHandler(ConsoleServer::fail);
        REFUSALS.forEach((status, text) -> router.errorHandler(status, context -> refuse(context, status, text)));
        url = (tls.isPresent() ? "https://" : "http://") + InetAddresses.toUriString(address.getAddress()) + ":"
                + listen(address, tls).actualPort() + "/";
    }

    private HttpServer listen(InetSocketAddress address, Optional<TlsIdentity> tls) {
        HttpServerOptions options = new HttpServerOptions()
                .setHttp2ClearTextEnabled(false)
                .setMaxInitialLineLength(32 << 10)
                .setMaxHeaderSize(32 << 10)
                .setIdleTimeout(120);
        tls.ifPresent(identity -> options.setSsl(true).setKeyCertOptions(identity.options()));
        try {
            return vertx.createHttpServer(options)
                    .requestHandler(router)
                    .exceptionHandler(failure -> LOG.debug(
                            "A connection to the console failed: {}",
                            failure.getClass().getName()))
                    .listen(address.getPort(), InetAddresses.toAddrString(address.getAddress()))
                    .toCompletionStage()
                    .toCompletableFuture()
                    .join();
        } catch (CompletionException e) {
            close();
            throw new UnavailableException("the console cannot listen on " + address + ": " + e.getMessage(), e);
        }
    }

    public String url() {
        return url;
    }

    Router router() {
        return router;
    }

    private static void fail(RoutingContext context) {
        Throwable failure = context.failure();
        if (failure instanceof InputException) {
            refuse(context, 400, failure.getMessage());
        } else if (failure instanceof ForbiddenException) {
            refuse(context, 403, failure.getMessage());
        } else if (failure instanceof ConflictException) {
            refuse(context, 409, failure.getMessage());
        } else if (failure instanceof NotFoundException) {
            refuse(context, 404, failure.getMessage());
        } else if (failure instanceof UnavailableException) {
            refuse(context, 503, failure.getMessage());
        } else if (REFUSALS.containsKey(context.statusCode())) {
            refuse(context, context.statusCode(), REFUSALS.get(context.statusCode()));
        } else if (!context.response().closed()) {
            LOG.warn(
                    "The console failed to answer {}",
                    PrintableText.of(context.request().uri(), 200),
                    failure);
            refuse(context, 500, "the console failed; its log says why");
        }
    }

    static void refuse(RoutingContext context, int status, @Nullable String message) {
        if (context.response().headWritten()) {
            context.request().connection().close();
        } else {
            context.response().setStatusCode(status);
            if (status == 413) {
                // Or the rest of the body would still be read.
                context.addEndHandler(sent -> context.request().connection().close());
            }
            new ApiCall(context).reply(new Problem(String.valueOf(message)));
        }
    }

    @Override
    public void close() {
        vertx.close().toCompletionStage().toCompletableFuture().join();
    }
}
