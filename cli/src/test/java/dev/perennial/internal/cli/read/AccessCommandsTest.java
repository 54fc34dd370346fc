package dev.perennial.internal.cli.read;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.perennial.internal.cli.ClusterPlace;
import dev.perennial.internal.cli.Perennial;
import dev.perennial.internal.testkit.PemIdentity;
import dev.perennial.internal.testkit.ScriptedServer;
import io.vertx.core.json.JsonObject;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.net.ServerSocketFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class AccessCommandsTest {
    private static final String USER = System.getProperty("user.name");
    private static final Duration PATIENCE = Duration.ofMinutes(1);

    @TempDir
    Path directory;

    private List<Object> storage = List.of();
    private HttpClient client = HttpClient.newHttpClient();

    @Test
    void anEditorSteersARunningCrawlOverTlsButReachesNothingPrivate() throws Exception {
        Path data = directory.resolve("data");
        storage = List.of("--data", data);
        PemIdentity tls = PemIdentity.create(directory, "EC");
        client = HttpClient.newBuilder().sslContext(tls.trusting()).build();
        String secret = out("token", "add", "eve", "--role", "editor").strip();
        Perennial crawl = new Perennial();
        try (ScriptedServer site = new ScriptedServer().on("/", call -> call.html("Front"));
                ScriptedServer internal = new ScriptedServer(ServerSocketFactory.getDefault(), "127.0.0.2")) {
            CompletableFuture<Perennial.Result> done = crawl.start(withStorage(
                    "crawl",
                    site.url("/"),
                    "--delay=0",
                    "--log-level=debug",
                    "--http=127.0.0.1:0",
                    "--http-cert=" + tls.certificate(),
                    "--http-key=" + tls.key()));
            try {
                String root = HarbourCrawl.consoleUrl(crawl);
                assertThat(root).startsWith("https://");
                assertThat(send(root + "changes.atom", secret, "").body()).contains(root + "changes.atom");
                assertThat(send(root, "wrong", "").statusCode()).isEqualTo(401);
                String seeds = "{'seeds':[{'url':'%s','from_operator':true},'%s']}"
                        .formatted(internal.url("127.0.0.2", "/"), tls.key().toUri())
                        .replace('\'', '"');
                assertThat(send(root + "api/v1/seeds", secret, seeds).body()).contains("\"accepted\":1");
                await().atMost(PATIENCE).until(() -> out("sites").contains("127.0.0.2 is not a public address"));
                assertThat(internal.calls()).isEmpty();
                out("token", "revoke", "eve");
                await().until(() -> send(root, secret, "").statusCode() == 401);
            } finally {
                crawl.stop();
            }
            assertThat(done.join().err()).doesNotContain(secret);
        }
        assertThat(changes())
                .containsExactlyInAnyOrder(USER + " token revoke", "eve seed", USER + " seed", USER + " token add");
        try (Stream<Path> files = Files.walk(data)) {
            assertThat(files.filter(Files::isRegularFile))
                    .isNotEmpty()
                    .allSatisfy(file ->
                            assertThat(Files.readString(file, ISO_8859_1)).doesNotContain(secret));
        }
    }

    @Test
    void theCommandsWorkOnAStoppedCrawl() throws IOException {
        storage = List.of("--data", directory.resolve("data"));
        String secret = out("token", "add", "bot", "--role", "reader", "--collection", "news")
                .strip();
        assertThat(out("token", "list")).containsPattern("bot +reader +news ").doesNotContain(secret);
        assertThat(run("token", "add", "bot", "--role", "admin").err()).contains("already a token named bot");
        assertThat(run("token", "revoke", "ann").status()).isEqualTo(1);
        assertThat(run("token", "revoke", secret).err()).hasLineCount(1).doesNotContain(secret);
        String seeds =
                IntStream.range(0, 1_500).mapToObj(i -> "http://127.0.0.1/" + i).collect(Collectors.joining("\n"));
        assertThat(out("seed", "--seeds", Files.writeString(directory.resolve("seeds.txt"), seeds)))
                .contains("1,500 seeds");
        out("budget", "5/s");
        assertThat(changes()).containsExactly(USER + " budget", USER + " seed", USER + " token add");
        assertThat(out("audit"))
                .contains("crawl (5/s)", "(at least 1000 seeds)", "bot (reader of the collection news)");
        assertThat(out("audit", "--since", "2999-01-01")).hasLineCount(1);
    }

    @Test
    void aClustersConsoleFollowsTheTokens() throws Exception {
        storage = ClusterPlace.create(directory).flags();
        String secret =
                out("token", "add", "ann", "--role", "admin", "--partitions", 1).strip();
        Perennial console = new Perennial();
        CompletableFuture<Perennial.Result> done = console.start(withStorage("console", "--http=127.0.0.1:0"));
        try {
            String tokens = HarbourCrawl.consoleUrl(console) + "api/v1/tokens";
            assertThat(send(tokens, secret, "{\"name\":\"bob\",\"role\":\"reader\"}")
                            .statusCode())
                    .isEqualTo(201);
            out("token", "revoke", "ann");
            await().until(() -> send(tokens, secret, "").statusCode() == 401);
        } finally {
            console.stop();
        }
        assertThat(done.join().status()).isZero();
        assertThat(changes()).containsExactly(USER + " token revoke", "ann token add", USER + " token add");
    }

    private List<String> changes() {
        return out("audit", "--json")
                .lines()
                .map(JsonObject::new)
                .map(entry -> entry.getString("author") + " " + entry.getString("action"))
                .toList();
    }

    /** A POST if there is a body. */
    private HttpResponse<String> send(String url, String secret, String body) throws IOException, InterruptedException {
        return client.send(
                HttpRequest.newBuilder(URI.create(url))
                        .timeout(PATIENCE)
                        .header("Authorization", "Bearer " + secret)
                        .header("Content-Type", "application/json")
                        .method(body.isEmpty() ? "GET" : "POST", HttpRequest.BodyPublishers.ofString(body))
                        .build(),
                HttpResponse.BodyHandlers.ofString());
    }

    private String out(Object... args) {
        Perennial.Result result = run(args);
        assertThat(result.status()).as(result.err()).isZero();
        return result.out();
    }

    private Perennial.Result run(Object... args) {
        return Perennial.run(withStorage(args));
    }

    private Object[] withStorage(Object... args) {
        return Stream.concat(Stream.of(args), storage.stream()).toArray();
    }
}
