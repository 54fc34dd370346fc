package dev.perennial.internal.fetcher;

import static dev.perennial.internal.proto.VisitStatus.VISIT_STATUS_CONTENT;
import static org.assertj.core.api.Assertions.assertThat;

import dev.perennial.internal.archive.warc.HttpResponse;
import dev.perennial.internal.core.settings.CrawlSettings;
import dev.perennial.internal.core.settings.Settings;
import dev.perennial.internal.proto.Fetch;
import dev.perennial.internal.proto.VisitStatus;
import dev.perennial.internal.testkit.PemIdentity;
import io.vertx.core.MultiMap;
import io.vertx.core.Vertx;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.HttpServerOptions;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.core.http.HttpServerResponse;
import io.vertx.core.http.HttpVersion;
import io.vertx.core.net.PemKeyCertOptions;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Against Vert.x's server, made to behave as servers in trouble do. */
class Http2Test {
    private static final int LARGE = 18 << 20;
    private static final long HTTP_1_1_REQUIRED = 0xd;
    private static final long INTERNAL_ERROR = 0x2;

    private record Seen(
            String path,
            HttpVersion version,
            int clientPort,
            @Nullable String key) {}

    private static final List<Seen> SEEN = new CopyOnWriteArrayList<>();
    private static Vertx vertx;
    private static Settings trusting;
    private static String origin;

    @BeforeAll
    static void start(@TempDir Path directory) throws Exception {
        PemIdentity identity = PemIdentity.create(directory, "EC");
        trusting = Settings.DEFAULTS.with(
                FetcherSettings.TRUST_CA, identity.certificate().toString());
        vertx = Vertx.vertx();
        HttpServerOptions options = new HttpServerOptions()
                .setSsl(true)
                .setUseAlpn(true)
                .setKeyCertOptions(new PemKeyCertOptions()
                        .setCertPath(identity.certificate().toString())
                        .setKeyPath(identity.key().toString()));
        origin = "https://127.0.0.1:"
                + vertx.createHttpServer(options)
                        .requestHandler(Http2Test::answer)
                        .listen(0, "127.0.0.1")
                        .await()
                        .actualPort();
    }

    @AfterAll
    static void stop() {
        vertx.close().await();
    }

    @BeforeEach
    void forget() {
        SEEN.clear();
    }

    private static void answer(HttpServerRequest request) {
        SEEN.add(new Seen(
                request.path(), request.version(), request.remoteAddress().port(), request.getHeader("X-Key")));
        HttpServerResponse response = request.response();
        boolean http2 = request.version() == HttpVersion.HTTP_2;
        switch (request.path()) {
            case "/hints" ->
                response.writeEarlyHints(MultiMap.caseInsensitiveMultiMap().add("link", "</a.css>"))
                        .onComplete(sent -> response.putHeader("x-long", "a".repeat(40_000))
                                .putTrailer("x-sum", "1")
                                .end("page"));
            case "/login" ->
                request.body()
                        .onSuccess(body -> (body.toString().equals("u=ann&p=pw")
                                        ? response.setStatusCode(303).putHeader("location", "/")
                                        : response.putHeader("content-type", "text/html"))
                                .end("<form><input name=u><input name=p type=password></form>"));
            case "/large" -> response.end(Buffer.buffer(new byte[LARGE]));
            case "/half" -> response.setChunked(true).write("half").onComplete(sent -> response.reset(INTERNAL_ERROR));
            case "/hang-up" ->
                response.setChunked(true)
                        .write("half")
                        .onComplete(sent -> request.connection().shutdown(0, TimeUnit.SECONDS));
            case "/short" -> response.putHeader("content-length", "50").end("half");
            case "/last" -> {
                request.connection().goAway(0);
                response.end("page");
            }
            default -> {
                if (http2 && request.path().equals("/old")) {
                    response.reset(HTTP_1_1_REQUIRED);
                } else {
                    response.end("page");
                }
            }
        }
    }

    @Test
    void pagesShareAConnectionUntilTheServerGoesAway() throws IOException {
        try (FetcherFixture fixture =
                new FetcherFixture(trusting.with(FetcherSettings.SITE_HEADER, "127.0.0.1 X-Key: hush"))) {
            HttpResponse first = fixture.visit(origin + "/hints").response();
            assertThat(first.payload().toStringUtf8()).isEqualTo("page");
            assertThat(first.version() + " " + first.status() + " " + first.reason())
                    .isEqualTo("HTTP/1.1 200 OK");
            assertThat(first.protocols()).containsExactly("h2", "tls/1.3");
            assertThat(first.headers().fields())
                    .map(field -> field.name())
                    .contains("x-long")
                    .doesNotContain(":status", "link", "x-sum");

            assertThat(fixture.visit(origin + "/last", origin + "/next").results())
                    .hasSize(2)
                    .allMatch(result -> result.getFetch().getStatus() == VISIT_STATUS_CONTENT);
        }
        assertThat(SEEN).hasSize(3).allMatch(seen -> seen.version() == HttpVersion.HTTP_2 && "hush".equals(seen.key()));
        assertThat(SEEN.get(1).clientPort())
                .isEqualTo(SEEN.get(0).clientPort())
                .isNotEqualTo(SEEN.get(2).clientPort());
    }

    @Test
    void aLoginFormIsPosted() {
        try (FetcherFixture fixture =
                new FetcherFixture(trusting.with(FetcherSettings.LOGIN, origin + "/login ann:pw"))) {
            assertThat(fixture.visit(origin + "/next").fetch().getStatus()).isEqualTo(VISIT_STATUS_CONTENT);
        }
        assertThat(SEEN)
                .allMatch(seen -> seen.version() == HttpVersion.HTTP_2)
                .extracting(Seen::path)
                .containsExactly("/login", "/login", "/", "/next");
    }

    @Test
    void aBodyLargerThanTheWindowArrivesAndOneOverTheLimitIsCut() throws IOException {
        try (FetcherFixture fixture = new FetcherFixture(trusting.with(CrawlSettings.MAX_BODY, "20MiB"))) {
            assertThat(fixture.visit(origin + "/large").fetch().getPayloadBytes())
                    .isEqualTo(LARGE);
        }
        try (FetcherFixture fixture = new FetcherFixture(trusting.with(CrawlSettings.MAX_BODY, "1MiB"))) {
            assertThat(fixture.visit(origin + "/large").response().truncated()).isTrue();
            assertThat(fixture.visit(origin + "/next").response().payload().toStringUtf8())
                    .isEqualTo("page");
        }
    }

    @Test
    void halfAPageIsNeverAVersion() {
        try (FetcherFixture fixture = new FetcherFixture(trusting)) {
            for (String path : List.of("/half", "/hang-up", "/short")) {
                Fetch fetch = fixture.visit(origin + path).fetch();
                assertThat(fetch.getStatus()).as(path).isEqualTo(VisitStatus.VISIT_STATUS_NETWORK_ERROR);
                assertThat(fetch.getDetail()).containsAnyOf("stream", "closed before the end");
            }
        }
    }

    @Test
    void aServerThatAsksForHttp1GetsItFromThenOn() throws IOException {
        try (FetcherFixture fixture = new FetcherFixture(trusting)) {
            assertThat(fixture.visit(origin + "/old").response().protocols()).containsExactly("http/1.1", "tls/1.3");
            fixture.visit(origin + "/next");
        }
        assertThat(SEEN)
                .map(Seen::version)
                .containsExactly(HttpVersion.HTTP_2, HttpVersion.HTTP_1_1, HttpVersion.HTTP_1_1);
    }
}
