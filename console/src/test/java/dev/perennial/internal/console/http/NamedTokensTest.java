package dev.perennial.internal.console.http;

import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.awaitility.Awaitility.await;

import dev.perennial.internal.admin.access.AccessRole;
import dev.perennial.internal.admin.access.TokenRequest;
import dev.perennial.internal.admin.audit.AuditEntry;
import dev.perennial.internal.admin.audit.Author;
import dev.perennial.internal.bus.Topic;
import dev.perennial.internal.console.RecordedCrawl;
import dev.perennial.internal.proto.SiteStatus;
import dev.perennial.internal.store.control.FileControlStore;
import io.vertx.core.http.HttpMethod;
import io.vertx.ext.web.Route;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.net.URL;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Timeout(120)
class NamedTokensTest {
    private static final Author OPERATOR = new Author("operator", Author.Via.COMMAND_LINE);
    private static final InetSocketAddress LOOPBACK = new InetSocketAddress(InetAddress.getLoopbackAddress(), 0);
    private static final String URL = "https://example.org/";
    private static final String WHOLE_CRAWL = "GET /api/v1/(status/history|captures.*|tokens|audit|purges/.*)"
            + "|POST /api/v1/(sites/.*|page/(reweigh|noise.*|remove|purge|overrule)|tokens.*|collections(/:name/(remove|purge))?)";

    private Path control;
    private RecordedCrawl data;
    private ApiClient client;

    @BeforeEach
    void start(@TempDir Path directory) {
        control = directory.resolve("control");
        data = new RecordedCrawl(directory, rows -> new FileControlStore(control));
        client = new ApiClient(new ConsoleServer(data.crawl, LOOPBACK, Optional.empty()));
    }

    @AfterEach
    void stop() {
        client.server().close();
        data.close();
    }

    @Test
    void everyRouteDeclaresItsRoleAndEnforcesIt() throws IOException {
        Map<AccessRole, String> secrets = Map.of(
                AccessRole.READER, add("reader", AccessRole.READER, null),
                AccessRole.EDITOR, add("editor", AccessRole.EDITOR, null),
                AccessRole.ADMIN, add("admin", AccessRole.ADMIN, null));
        String limited = add("limited", AccessRole.ADMIN, "news");
        List<Route> all = client.server().router().getRoutes();
        List<Route> routes = all.stream()
                .filter(route -> route.getMetadata(RouteAccess.KEY) != null)
                .toList();
        assertThat(all.size() - routes.size())
                .as("routes without a role: the guard, the body handler and the failure handler")
                .isEqualTo(3);
        for (Route route : routes) {
            boolean reading = route.methods().contains(HttpMethod.GET);
            String method = reading ? "GET" : route.methods().iterator().next().name();
            // The cursor keeps the stream from opening.
            String target = route.getPath().replace(":name", "news").replace(":", "") + "?cursor=x";
            String what = method + " " + target;
            AccessRole least = route.getPath().matches("/api/v1/((budget|tokens|audit|purges).*|.*/purge)")
                    ? AccessRole.ADMIN
                    : reading ? AccessRole.READER : AccessRole.EDITOR;
            RouteAccess access = requireNonNull(route.getMetadata(RouteAccess.KEY));
            assertThat(access.leastRole()).as(what).isEqualTo(least);
            assertThat(status(method, target, "{}", "")).as(what).isEqualTo(401);
            for (Map.Entry<AccessRole, String> holder : secrets.entrySet()) {
                assertThat(status(method, target, "{}", holder.getValue()))
                        .as("%s as %s", what, holder.getKey())
                        .isIn(holder.getKey().includes(least) ? List.of(200, 400, 404) : List.of(403));
            }
            boolean forCollections = !(method + " " + route.getPath()).matches(WHOLE_CRAWL);
            assertThat(status(method, target, "{}", limited) == 403).as(what).isEqualTo(!forCollections);
        }
        assertThat(client.send("GET", "/api/v1/me", "", "Authorization", "Bearer " + limited)
                        .body())
                .isEqualTo("{\"name\":\"limited\",\"via\":\"token\",\"role\":\"admin\",\"collection\":\"news\"}\n");
    }

    @Test
    void everyChangeIsRecordedWithItsAuthorAndARefusedOneIsNot() throws IOException {
        data.version(URL, RecordedCrawl.NOW, "text/html", "<p>Page");
        data.put(SiteStatus.newBuilder().setHost("example.org"));
        String secret = add("ann", AccessRole.ADMIN, null);
        String page = "{\"url\":\"" + URL + "\",\"weight\":2}";
        status(
                "POST",
                "/api/v1/seeds",
                "{\"seeds\":[\"" + URL + "\",\"https://me:hush@example.org/\",\"file:///a\"]}",
                secret);
        for (String path : List.of("refetch", "reweigh", "remove")) {
            status("POST", "/api/v1/page/" + path, page, secret);
        }
        for (String path : List.of("example.org/pause", "example.org/resume", "example.org/remove", "no.test/pause")) {
            status("POST", "/api/v1/sites/" + path, "", secret);
        }
        status("PUT", "/api/v1/budget", "{\"budget\":\"fast\"}", secret);
        status("PUT", "/api/v1/budget", "{\"budget\":\"5/s\"}", secret);
        List<AuditEntry> entries = data.crawl.audit().list(Optional.empty(), 50).entries();
        assertThat(entries)
                .extracting(AuditEntry::author, AuditEntry::action)
                .containsExactly(
                        tuple("ann", "budget"),
                        tuple("ann", "remove-site"),
                        tuple("ann", "resume"),
                        tuple("ann", "pause"),
                        tuple("ann", "remove"),
                        tuple("ann", "reweigh"),
                        tuple("ann", "refetch"),
                        tuple("ann", "seed"),
                        tuple("operator", "token add"));
        assertThat(entries.toString()).contains(URL, "5/s").doesNotContain(secret, "hush", "file:");
    }

    @Test
    void aChangeThatCannotBeRecordedIsNotMade() throws IOException {
        Files.createFile(Files.createDirectories(control).resolve("audit-0"));
        assertThat(status("PUT", "/api/v1/budget", "{\"budget\":\"5/s\"}", "")).isEqualTo(503);
        assertThat(data.bus.endOffset(Topic.INBOX, 0)).isZero();
    }

    @Test
    void theFirstTokenEndsOpenStreamsAndSoDoesRevokingOne() throws Exception {
        String secret;
        try (InputStream anonymous = openStream("none")) {
            secret = add("ann", AccessRole.READER, null);
            assertThat(anonymous.readAllBytes()).isNotEmpty();
        }
        try (InputStream named = openStream(secret)) {
            data.crawl.tokens().revoke(OPERATOR, "ann");
            assertThat(named.readAllBytes()).isNotEmpty();
        }
        assertThat(me(secret)).isEqualTo(401);
        try (ConsoleServer restarted = new ConsoleServer(data.crawl, LOOPBACK, Optional.empty())) {
            assertThat(new ApiClient(restarted).send("GET", "/", "").status()).isEqualTo(401);
        }
        assertThat(me(add("ann", AccessRole.READER, null))).isEqualTo(200);
        assertThat(me(secret)).isEqualTo(401);
    }

    @Test
    void aFailingOrEmptiedStoreNeverOpensTheConsole() throws IOException {
        String secret = add("ann", AccessRole.READER, null);
        assertThat(me(secret)).isEqualTo(200);
        Path away = Files.move(control, control.resolveSibling("away"));
        await().until(() -> me(secret) == 401);
        assertThat(me("")).isEqualTo(401);
        Files.createFile(control);
        await().until(() -> me(secret) == 503);
        String own = "the-token-of-the-flag";
        try (ConsoleServer plain = new ConsoleServer(data.crawl, LOOPBACK, Optional.empty());
                ConsoleServer flagged = new ConsoleServer(data.crawl, LOOPBACK, Optional.of(own))) {
            ApiClient.Answer unknown = new ApiClient(plain).send("GET", "/api/v1/status", "");
            assertThat(unknown.status()).isEqualTo(503);
            assertThat(unknown.body()).doesNotContain(control.toString());
            assertThat(new ApiClient(flagged)
                            .send("GET", "/api/v1/me", "", "Authorization", "Bearer " + own)
                            .body())
                    .contains("\"role\":\"admin\"");
        }
        Files.delete(control);
        Files.move(away, control);
        await().until(() -> me(secret) == 200);
    }

    /** Returns once the first bytes have come. */
    private InputStream openStream(String secret) throws IOException, InterruptedException {
        HttpRequest request = HttpRequest.newBuilder(URI.create(client.server().url() + "api/v1/changes/stream"))
                .header("Authorization", "Bearer " + secret)
                .build();
        HttpResponse<InputStream> response =
                HttpClient.newHttpClient().send(request, HttpResponse.BodyHandlers.ofInputStream());
        assertThat(response.statusCode()).isEqualTo(200);
        return response.body();
    }

    private String add(String name, AccessRole role, @Nullable String collection) {
        return data.crawl
                .tokens()
                .add(OPERATOR, new TokenRequest(name, role, collection))
                .secret();
    }

    private int me(String secret) throws IOException {
        return status("GET", "/api/v1/me", "", secret);
    }

    private int status(String method, String target, String body, String secret) throws IOException {
        return client.send(method, target, body, "Authorization", "Bearer " + secret)
                .status();
    }
}
